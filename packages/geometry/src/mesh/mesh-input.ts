import { MeshError } from './mesh-error.js';
import { cellCount, type CellShape, type Mesh, type RoundShape, type Tag } from './mesh.js';
import { referenceCells, simplexShape, tensorShape } from './reference-cell.js';

/** Edges with the point that each passes through halfway. Those whose point lies on the chord stay straight. */
export interface CurvedEdges {
  /** Two vertices per edge. An edge may be listed more than once. */
  readonly ends: ArrayLike<number>;
  /** `dimension` coordinates per edge. */
  readonly midpoints: ArrayLike<number>;
}

/** A mesh as a file or a generator gives it. All lists are flat, and indices start at 0. */
export interface MeshInput {
  /** Default: triangles in 2D, tetrahedra in 3D. */
  readonly shape?: CellShape;
  readonly dimension: 2 | 3;
  /** `dimension` coordinates per vertex. */
  readonly points: ArrayLike<number>;
  /** The vertices of each cell, in the order of `referenceCells` or its mirror image. */
  readonly cells: ArrayLike<number>;
  /** `facets` holds the 2, 3 or 4 vertices of each facet, in any order. */
  readonly boundaries?: readonly { id: number; name?: string; facets: ArrayLike<number> }[];
  readonly regions?: readonly { id: number; name?: string; cells: ArrayLike<number> }[];
  readonly curvedEdges?: CurvedEdges;
  /** Facets, given like those of a boundary, that are to be curved onto a shape. */
  readonly roundSurfaces?: readonly (RoundShape & { facets: ArrayLike<number> })[];
  /** The numbers by which the source knows its cells, for messages. */
  readonly cellIds?: ArrayLike<number>;
}

export const tagOf = ({ id, name }: { id: number; name?: string }): Tag => ({ id, name: name || String(id) });

export const shapeOf = ({ shape, dimension }: MeshInput): CellShape => shape ?? simplexShape(dimension);

/** Checks tuples of `width` indices below `count`. `owner` names the tuple, and what it indexes. */
function checkIndices(list: ArrayLike<number>, width: number, count: number, owner: (tuple: number) => string): void {
  for (let i = 0; i < Math.ceil(list.length / width) * width; i++) {
    if (Number.isInteger(list[i]) && list[i] >= 0 && list[i] < count) continue;
    const problem =
      i < list.length
        ? `${list[i]}, but they run from 0 to ${count - 1}`
        : `numbers in sets of ${width}, but the last set is short`;
    throw new MeshError(`${owner(Math.floor(i / width))} ${problem}.`);
  }
}

/** Checks the lengths of the lists and the indices in them. */
export function checkInput(input: MeshInput): void {
  const { dimension, points, cells, cellIds, boundaries = [], regions = [], roundSurfaces = [], curvedEdges } = input;
  if (dimension !== 2 && dimension !== 3) throw new MeshError(`A mesh has 2 or 3 dimensions, not ${dimension}.`);
  const [shape, shapes] = [shapeOf(input), [simplexShape(dimension), tensorShape(dimension)]];
  if (!shapes.includes(shape)) {
    throw new MeshError(`A cell of a ${dimension}D mesh is a ${shapes.join(' or a ')}, not a ${shape}.`);
  }
  const [perCell, perFacet] = [referenceCells[shape].vertices.length, referenceCells[shape].facets[0].length];
  if (cells.length === 0) throw new MeshError('The mesh has no cells.');
  const vertices = points.length / dimension;
  if (!Number.isInteger(vertices)) throw new MeshError(`A ${dimension}D mesh has ${dimension} numbers per point.`);
  checkIndices(cells, perCell, vertices, (cell) => `Cell ${cellIds?.[cell] ?? cell} uses vertex`);
  for (const tag of boundaries) {
    checkIndices(tag.facets, perFacet, vertices, () => `Boundary "${tagOf(tag).name}" uses vertex`);
  }
  for (const tag of regions) {
    checkIndices(tag.cells, 1, cells.length / perCell, () => `Region "${tagOf(tag).name}" has cell`);
  }
  for (const { facets } of roundSurfaces) checkIndices(facets, perFacet, vertices, () => 'A round surface uses vertex');
  checkIndices(curvedEdges?.ends ?? [], 2, vertices, (edge) => `Curved edge ${edge} uses vertex`);
  for (const tags of [boundaries, regions]) {
    const ids = new Set<number>();
    for (const { id } of tags) {
      if (ids.has(id)) throw new MeshError(`Two tags have the number ${id}. Give each its own.`);
      ids.add(id);
    }
  }
}

/** Checks a list of cells of a mesh that `owner` was given. */
export const checkCells = (mesh: Mesh, cells: ArrayLike<number>, owner: string): void =>
  checkIndices(cells, 1, cellCount(mesh), () => `${owner} was given cell`);

export const sortedSet = (values: ArrayLike<number>): Int32Array =>
  new Int32Array(values).sort().filter((value, i, sorted) => i === 0 || value !== sorted[i - 1]);

/** Keeps the vertices that cells use, in their order. `renumbered` is -1 for the others. */
export function usedVertices({ dimension, points, cells }: MeshInput): {
  points: Float64Array;
  renumbered: Int32Array;
} {
  const renumbered = new Int32Array(points.length / dimension).fill(-1);
  for (let i = 0; i < cells.length; i++) renumbered[cells[i]] = 0;
  let count = 0;
  for (let vertex = 0; vertex < renumbered.length; vertex++) if (renumbered[vertex] === 0) renumbered[vertex] = count++;
  const kept = new Float64Array(count * dimension);
  renumbered.forEach((to, from) => {
    for (let axis = 0; to >= 0 && axis < dimension; axis++)
      kept[to * dimension + axis] = points[from * dimension + axis];
  });
  return { points: kept, renumbered };
}
