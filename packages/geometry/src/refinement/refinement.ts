import { withRoom } from '../arrays.js';
import { createMesh } from '../mesh/create-mesh.js';
import { followShapes } from '../curved/round-shapes.js';
import { cellMap } from '../maps/mesh-maps.js';
import { checkCellLimit } from '../mesh/mesh-error.js';
import { cellCount, cellVertices, type CellShape, type Mesh } from '../mesh/mesh.js';
import { referenceCells } from '../mesh/reference-cell.js';
import { TupleIndex } from '../mesh/tuple-index.js';
import { FineVertices } from './fine-vertices.js';

/** A finer mesh, and where its cells came from. */
export interface Refinement {
  /** The vertices of the coarse mesh come first, under their old numbers. */
  readonly mesh: Mesh;
  /** For each fine cell, the coarse cell that it came from, in ascending order. */
  readonly parents: Int32Array;
}

/** Cells that fill a coarse mesh. The children of coarse cell c run from `starts[c]` to `starts[c + 1]`. */
export interface Children {
  readonly shape: CellShape;
  readonly vertices: FineVertices;
  readonly cells: Int32Array;
  readonly starts: Int32Array;
}

/** For the children of one coarse cell in turn, the vertices of each of the local `parts`: its edges or its facets. */
function partsOfChildren(children: Children, cell: number, parts: readonly (readonly number[])[]): number[][] {
  const { shape, cells, starts } = children;
  const width = referenceCells[shape].vertices.length;
  const found: number[][] = [];
  for (let child = starts[cell]; child < starts[cell + 1]; child++) {
    for (const part of parts) found.push(part.map((k) => cells[child * width + k]));
  }
  return found;
}

/** The vertices of the fine facets that make up a coarse one. */
function splitFacet(coarse: Mesh, children: Children, facet: number): number[] {
  const { facets } = referenceCells[coarse.shape];
  const [cell, local] = [Math.floor(facet / facets.length), facets[facet % facets.length]];
  const corners = cellVertices(coarse, cell);
  const isOnFacet = (vertex: number): boolean =>
    children.vertices.placeIn(corners, vertex).every((weight, k) => weight === 0 || local.includes(k));
  return partsOfChildren(children, cell, referenceCells[children.shape].facets)
    .filter((vertices) => vertices.every(isOnFacet))
    .flat();
}

/** Moves new vertices in `points` onto the maps of curved cells, and gives the edges there their midpoints on them. */
function followCurves(coarse: Mesh, children: Children, points: Float64Array): { ends: number[]; midpoints: number[] } {
  const { dimension } = coarse;
  const edges = { ends: [] as number[], midpoints: [] as number[] };
  const seen = new TupleIndex(2);
  for (const cell of coarse.curved?.cells ?? []) {
    const map = cellMap(coarse, cell);
    const corners = cellVertices(coarse, cell);
    const at = (place: number[]): number[] => map.position(place).slice(0, dimension);
    for (const ends of partsOfChildren(children, cell, referenceCells[children.shape].edges)) {
      if (2 * seen.add(ends) < edges.ends.length) continue;
      const places = ends.map((vertex) => children.vertices.placeIn(corners, vertex));
      ends.forEach((vertex, k) => corners.includes(vertex) || points.set(at(places[k]), vertex * dimension));
      edges.ends.push(...ends);
      edges.midpoints.push(...at(places[0].map((weight, k) => (weight + places[1][k]) / 2)));
    }
  }
  return edges;
}

/** Makes a mesh of the children, which inherit boundaries, regions, quadratic maps and round surfaces. */
export function inherit(coarse: Mesh, children: Children): Refinement {
  const { dimension } = coarse;
  const { shape, vertices, cells, starts } = children;
  const parents = new Int32Array(starts[cellCount(coarse)]);
  for (let cell = 0; cell + 1 < starts.length; cell++) parents.fill(cell, starts[cell], starts[cell + 1]);
  const regions = coarse.regions.map((region) => {
    const isMember = new Uint8Array(cellCount(coarse));
    for (const cell of region.cells) isMember[cell] = 1;
    return { ...region, cells: parents.map((parent, child) => (isMember[parent] ? child : -1)).filter((c) => c >= 0) };
  });

  // Round surfaces pass through `createMesh` as boundaries, so that it finds their facets but moves nothing.
  const { boundaries: tags, roundSurfaces = [] } = coarse;
  const boundaries = [...tags, ...roundSurfaces].map(({ facets }, id) => ({
    id,
    facets: Array.from(facets).flatMap((facet) => splitFacet(coarse, children, facet)),
  }));
  const points = vertices.points.slice(0, vertices.count * dimension);
  const curvedEdges = followCurves(coarse, children, points);
  const nested = createMesh({ shape, dimension, points, cells, boundaries, regions, curvedEdges });
  const found = new Map(nested.boundaries.map(({ id, facets }) => [id, facets]));
  const refaced = <Part extends { facets: Int32Array }>(parts: readonly Part[], first: number): Part[] =>
    parts.map((part, k) => ({ ...part, facets: found.get(first + k) ?? new Int32Array(0) }));
  const mesh = { ...nested, boundaries: refaced(tags, 0) };
  return { mesh: roundSurfaces.length > 0 ? followShapes(mesh, refaced(roundSurfaces, tags.length)) : mesh, parents };
}

/** How each cell is cut. */
export interface Subdivision {
  /** Of the children. */
  readonly shape: CellShape;
  /** The least number of children of a cell. */
  readonly family: number;
  /** The vertices of each child in turn, in either orientation. */
  cut(corners: number[], vertices: FineVertices, cell: number): number[];
}

export function subdivide(coarse: Mesh, { shape, family, cut }: Subdivision): Refinement {
  const count = cellCount(coarse);
  checkCellLimit(family * count, 'The refined mesh');
  const width = referenceCells[shape].vertices.length;
  const vertices = new FineVertices(coarse);
  const starts = new Int32Array(count + 1);
  let cells = new Int32Array(family * count * width);
  for (let cell = 0; cell < count; cell++) {
    const own = cut(cellVertices(coarse, cell), vertices, cell);
    starts[cell + 1] = starts[cell] + own.length / width;
    cells = withRoom(cells, starts[cell + 1] * width);
    cells.set(own, starts[cell] * width);
  }
  return inherit(coarse, { shape, vertices, cells: cells.subarray(0, starts[count] * width), starts });
}

/** A cut whose children's vertices are each the mean of the listed corners of the cell. */
export function fixedCut(means: readonly (readonly number[])[]): Subdivision['cut'] {
  const keys = means.map((mean) => mean.toSorted().join());
  const distinct = [...new Set(keys)];
  const nodes = distinct.map((key) => means[keys.indexOf(key)]);
  const children = keys.map((key) => distinct.indexOf(key));
  return (corners, vertices) => {
    const found = nodes.map((node) => vertices.meanOf(node.map((k) => corners[k])));
    return children.map((k) => found[k]);
  };
}
