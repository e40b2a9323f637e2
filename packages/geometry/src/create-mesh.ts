import { MeshError } from './mesh-error.js';
import { cellCount, type Boundary, type Mesh, type Region, type Tag } from './mesh.js';
import { determinant } from './simplex.js';
import { connectCells, describeCell } from './topology.js';

/** A mesh as a file or a generator gives it. All lists are flat, and indices start at 0. */
export interface MeshInput {
  readonly dimension: 2 | 3;
  /** `dimension` coordinates per vertex. */
  readonly points: ArrayLike<number>;
  /** `dimension + 1` vertices per cell, in either orientation. */
  readonly cells: ArrayLike<number>;
  /** `facets` holds `dimension` vertices per facet, in any order. */
  readonly boundaries?: readonly { id: number; name?: string; facets: ArrayLike<number> }[];
  readonly regions?: readonly { id: number; name?: string; cells: ArrayLike<number> }[];
  /** The numbers by which the source knows its cells, for messages. */
  readonly cellIds?: ArrayLike<number>;
}

/** Hears of whatever was repaired or left out. */
export type NoticeListener = (message: string) => void;

const isIndex = (value: number, count: number): boolean => Number.isInteger(value) && value >= 0 && value < count;

const tagOf = ({ id, name }: { id: number; name?: string }): Tag => ({ id, name: name || String(id) });

const sortedSet = (values: ArrayLike<number>): Int32Array =>
  Int32Array.from(values)
    .sort()
    .filter((value, i, sorted) => i === 0 || value !== sorted[i - 1]);

function checkInput({ dimension, points, cells, cellIds, boundaries = [], regions = [] }: MeshInput): void {
  if (dimension !== 2 && dimension !== 3) throw new MeshError(`A mesh has 2 or 3 dimensions, not ${dimension}.`);
  if (cells.length === 0) throw new MeshError('The mesh has no cells.');
  if (points.length % dimension !== 0 || cells.length % (dimension + 1) !== 0) {
    throw new MeshError(`A ${dimension}D mesh has ${dimension} numbers per point and ${dimension + 1} per cell.`);
  }
  const count = points.length / dimension;
  for (let i = 0; i < cells.length; i++) {
    if (isIndex(cells[i], count)) continue;
    const cell = Math.floor(i / (dimension + 1));
    throw new MeshError(
      `Cell ${cellIds?.[cell] ?? cell} uses vertex ${cells[i]}, but they run from 0 to ${count - 1}.`,
    );
  }
  for (const tags of [boundaries, regions]) {
    const ids = new Set<number>();
    for (const { id } of tags) {
      if (ids.has(id)) throw new MeshError(`Two tags have the number ${id}. Give each its own.`);
      ids.add(id);
    }
  }
}

/** Keeps the vertices that cells use, in their order. `renumbered` is -1 for the others. */
function usedVertices({ dimension, points, cells }: MeshInput): { points: Float64Array; renumbered: Int32Array } {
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

/** The determinant below which a cell is flat, given its extent and the rounding of its coordinates. */
function flatnessLimit({ dimension, points, cells }: Mesh, cell: number): number {
  const start = cell * (dimension + 1);
  let extent = 0;
  let magnitude = 0;
  for (let axis = 0; axis < dimension; axis++) {
    const origin = points[cells[start] * dimension + axis];
    magnitude = Math.max(magnitude, Math.abs(origin));
    for (let k = 1; k <= dimension; k++) {
      extent = Math.max(extent, Math.abs(points[cells[start + k] * dimension + axis] - origin));
    }
  }
  return (1e-12 * extent + 4 * Number.EPSILON * magnitude) * (dimension === 2 ? extent : extent * extent);
}

/** Swaps vertices 1 and 2 of each inverted cell, and returns those cells. */
function orientCells(mesh: Mesh, cellIds?: ArrayLike<number>): number[] {
  const inverted: number[] = [];
  for (let cell = 0, count = cellCount(mesh); cell < count; cell++) {
    const value = determinant(mesh, cell);
    if (!Number.isFinite(value)) {
      throw new MeshError(`A coordinate of ${describeCell(mesh, cell, cellIds)} is not a finite number. Correct it.`);
    }
    if (Math.abs(value) <= flatnessLimit(mesh, cell)) {
      const measure = mesh.dimension === 2 ? 'area' : 'volume';
      throw new MeshError(`Degenerate ${describeCell(mesh, cell, cellIds)}: it has no ${measure}. Remesh this place.`);
    }
    if (value > 0) continue;
    const start = cell * (mesh.dimension + 1);
    [mesh.cells[start + 1], mesh.cells[start + 2]] = [mesh.cells[start + 2], mesh.cells[start + 1]];
    inverted.push(cell);
  }
  return inverted;
}

function findBoundaries(mesh: Mesh, input: MeshInput, renumbered: Int32Array, onNotice?: NoticeListener): Boundary[] {
  const { topology, findFacet } = connectCells(mesh, input.cellIds);
  const vertices = new Int32Array(mesh.dimension);
  return (input.boundaries ?? []).flatMap(({ facets, ...source }) => {
    const tag = tagOf(source);
    const exterior: number[] = [];
    const leftOut = { 'lie inside the mesh': 0, 'belong to no cell': 0 };
    for (let start = 0; start < facets.length; start += vertices.length) {
      for (let k = 0; k < vertices.length; k++) {
        if (!isIndex(facets[start + k], renumbered.length)) {
          throw new MeshError(`Boundary "${tag.name}" uses vertex ${facets[start + k]}, which does not exist.`);
        }
        vertices[k] = renumbered[facets[start + k]];
      }
      const facet = findFacet(vertices);
      if (facet < 0) leftOut['belong to no cell']++;
      else if (topology.neighbours[facet] >= 0) leftOut['lie inside the mesh']++;
      else exterior.push(facet);
    }
    for (const [reason, count] of Object.entries(leftOut)) {
      const share = `${count} of the ${facets.length / vertices.length} facets tagged "${tag.name}"`;
      if (count > 0) onNotice?.(`${share} ${reason}, so they are not part of the boundary.`);
    }
    return exterior.length > 0 ? [{ ...tag, facets: sortedSet(exterior) }] : [];
  });
}

function checkedRegions(input: MeshInput): Region[] {
  const count = input.cells.length / (input.dimension + 1);
  return (input.regions ?? []).map(({ cells, ...source }) => {
    const tag = tagOf(source);
    for (let i = 0; i < cells.length; i++) {
      if (!isIndex(cells[i], count))
        throw new MeshError(`Region "${tag.name}" has cell ${cells[i]}, which does not exist.`);
    }
    return { ...tag, cells: sortedSet(cells) };
  });
}

/**
 * Checks a mesh and puts it in standard form: unused vertices are dropped and inverted cells reoriented, while cells
 * and vertices keep their order. Throws a `MeshError` for degenerate, duplicate, non-manifold or tangled cells.
 */
export function createMesh(input: MeshInput, onNotice?: NoticeListener): Mesh {
  checkInput(input);
  const { dimension } = input;
  const { points, renumbered } = usedVertices(input);
  const cells = new Int32Array(input.cells).map((vertex) => renumbered[vertex]);
  const shape = dimension === 2 ? 'triangle' : 'tetrahedron';
  const boundaries: Boundary[] = [];
  const mesh: Mesh = { shape, dimension, points, cells, boundaries, regions: checkedRegions(input) };
  const inverted = orientCells(mesh, input.cellIds);
  for (const boundary of findBoundaries(mesh, input, renumbered, onNotice)) boundaries.push(boundary);
  if (inverted.length > 0) {
    const first = describeCell(mesh, inverted[0], input.cellIds);
    onNotice?.(
      `Reoriented ${inverted.length} of ${cellCount(mesh)} cells that were inverted, the first being ${first}.`,
    );
  }
  return mesh;
}
