import {
  createMesh,
  referenceCells,
  type CellShape,
  type CurvedEdges,
  type Mesh,
  type NoticeListener,
} from '@oseen/geometry';
import { TupleIndex } from '@oseen/geometry/internal';
import { isSimplex } from './element-kinds.js';
import type { ElementList, Elements } from './element-list.js';
import { FormatError } from '../format-error.js';
import { NumberList } from '../decoding/number-list.js';
import { projectionToPlane } from './planar.js';
import { pickTuples, simplices, uncut, type Pieces } from './simplices.js';

/** Gmsh 2.2 repeats an element for each group that it is in. Gives the pieces to keep, and the cell of each piece. */
export function mergeRepeats(
  { vertices, owners }: Pieces,
  { groups }: ElementList,
): { kept: Int32Array; cellOf: Int32Array } {
  const cellOf = owners.map((_, piece) => piece);
  if (groups.every((own) => own[0] === groups[0][0])) return { kept: cellOf, cellOf };
  const width = vertices.length / owners.length;
  const seen = new TupleIndex(width, owners.length);
  const cellOfTuple = new Int32Array(owners.length).fill(-1);
  const kept = new NumberList(Int32Array);
  owners.forEach((element, piece) => {
    const tuple = seen.add(vertices, piece * width);
    const twin = cellOfTuple[tuple];
    const isRepeat = twin >= 0 && groups[owners[kept.at(twin)]][0] !== groups[element][0];
    cellOfTuple[tuple] = cellOf[piece] = isRepeat ? twin : kept.length;
    if (!isRepeat) kept.push(piece);
  });
  return { kept: kept.values(), cellOf };
}

function quadraticEdges({ cells, coordinates, dimension }: Elements): { ends: Int32Array; midpoints: Float64Array } {
  const { edges } = referenceCells[dimension === 2 ? 'triangle' : 'tetrahedron'];
  const nodes = cells.nodes.values();
  const ends = new NumberList(Int32Array);
  const midpoints = new NumberList(Float64Array);
  cells.forEach((kind, start) => {
    if (!isSimplex(kind) || kind.nodes === kind.corners) return;
    edges.forEach((pair, edge) => {
      for (const k of pair) ends.push(nodes[start + k]);
      for (let axis = 0; axis < 3; axis++) midpoints.push(coordinates[3 * nodes[start + kind.corners + edge] + axis]);
    });
  });
  return { ends: ends.values(), midpoints: midpoints.values() };
}

function reportSimplified({ cells, dimension }: Elements, isSplit: boolean, onNotice: NoticeListener): void {
  const others = cells.kinds.filter((kind) => !isSimplex(kind));
  const shapes = [...new Set(others.map(({ shape }) => shape))].join(' and ');
  const parts = dimension === 2 ? 'triangles' : 'tetrahedra';
  if (isSplit && others.length > 0) onNotice(`Split the ${shapes} (${others.length} cells) into ${parts}.`);
  if (others.some((kind) => kind.nodes > kind.corners))
    onNotice(`The second-order ${shapes} were given straight edges.`);
}

/** The shape of all cells, if that is a quadrilateral or a hexahedron, and the facets fit it. */
function tensorShapeOf({ cells, facets, dimension }: Elements): CellShape | undefined {
  const fits = (list: ElementList): boolean => list.kinds.every((kind) => kind.corners === 2 ** kind.dimension);
  if (fits(cells) && fits(facets)) return dimension === 2 ? 'quadrilateral' : 'hexahedron';
  return undefined;
}

export function buildMesh(elements: Elements, onNotice: NoticeListener, keepShape = false): Mesh {
  const { file, dimension, coordinates, cells: list } = elements;
  const project =
    dimension === 3 ? (points: Float64Array) => points : projectionToPlane(coordinates, list.nodes.values(), onNotice);
  if (!project) {
    const problem = 'it holds a surface in space, with no cells inside';
    const remedy = 'Mesh the volume (in Gmsh, give it a physical group too), or put a 2D mesh in the xy plane';
    throw new FormatError(file, undefined, problem, remedy);
  }
  const shape = keepShape ? tensorShapeOf(elements) : undefined;
  reportSimplified(elements, !shape, onNotice);
  const cells = shape ? uncut(list) : simplices(list, coordinates);
  const facets = shape ? uncut(elements.facets) : simplices(elements.facets);
  const [perCell, perFacet] = [dimension, dimension - 1].map((own) => (shape ? 2 ** own : own + 1));
  const { kept, cellOf } = mergeRepeats(cells, list);
  const { ends, midpoints } = quadraticEdges(elements);
  const curvedEdges: CurvedEdges = { ends, midpoints: project(midpoints) };
  return createMesh(
    {
      shape,
      dimension,
      points: project(coordinates),
      cells: kept.length < cellOf.length ? pickTuples(cells.vertices, perCell, kept) : cells.vertices,
      cellIds: new Float64Array(kept).map((piece) => list.ids.at(cells.owners[piece])),
      boundaries: elements.facets
        .members(facets.owners)
        .map(({ pieces, ...tag }) => ({ ...tag, facets: pickTuples(facets.vertices, perFacet, pieces) })),
      regions: list
        .members(cells.owners)
        .map(({ pieces, ...tag }) => ({ ...tag, cells: pieces.map((k) => cellOf[k]) })),
      curvedEdges,
    },
    { onNotice },
  );
}
