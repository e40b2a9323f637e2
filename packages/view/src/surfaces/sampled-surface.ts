import { cellNodes, referenceCells, TupleIndex, type Mesh } from '@oseen/geometry';
import type { Surface } from '../report.js';

/** A surface that knows where in its mesh each point lies, so that any finite element field can be evaluated on it. */
export interface SampledSurface extends Surface {
  readonly points: Float64Array;
  readonly triangles: Int32Array;
  /** For each point, a cell that holds it. */
  readonly cells: Int32Array;
  /** For each point, the barycentric coordinates 1..d in that cell, where d is the dimension of the mesh. */
  readonly reference: Float64Array;
}

export interface SamplingOptions {
  /** Splits each triangle in four, which shows quadratic fields at all their nodes, and the bend of curved cells. */
  readonly subdivide?: boolean;
}

export interface Corner {
  /** Corners with the same key, a number from 0, become one point. */
  readonly key: number;
  readonly barycentric: readonly number[];
}

/** A triangle inside one cell. */
export interface Patch {
  readonly cell: number;
  readonly corners: readonly Corner[];
}

/** The cell's quadratic map: the sum of l (2 l - 1) times each vertex and 4 l m times each edge's midpoint. */
function position(mesh: Mesh, nodes: number[], barycentric: readonly number[], axis: number): number {
  const node = (k: number): number => nodes[k * mesh.dimension + axis];
  const overVertices = barycentric.reduce((sum, l, k) => sum + l * (2 * l - 1) * node(k), 0);
  return referenceCells[mesh.shape].edges.reduce(
    (sum, [a, b], k) => sum + 4 * barycentric[a] * barycentric[b] * node(barycentric.length + k),
    overVertices,
  );
}

/** Joins patches into a surface whose points have the mesh's coordinates along `axes`. */
export function joinPatches(
  mesh: Mesh,
  patches: Iterable<Patch>,
  axes: readonly number[],
  { subdivide }: SamplingOptions,
): SampledSurface {
  const index = new TupleIndex(2);
  const [points, triangles, cells, reference]: number[][] = [[], [], [], []];
  for (const { cell, corners } of patches) {
    let nodes: number[] | undefined;
    const between = (from: Corner, to: Corner): number => {
      const point = index.add([from.key, to.key]);
      if (point < cells.length) return point;
      const barycentric = from.barycentric.map((l, k) => (l + to.barycentric[k]) / 2);
      nodes ??= cellNodes(mesh, cell);
      for (const axis of axes) points.push(position(mesh, nodes, barycentric, axis));
      cells.push(cell);
      reference.push(...barycentric.slice(1));
      return point;
    };
    const [a, b, c] = corners.map((corner) => between(corner, corner));
    if (subdivide) {
      const [ab, bc, ca] = corners.map((corner, k) => between(corner, corners[(k + 1) % 3]));
      triangles.push(a, ab, ca, ab, b, bc, ca, bc, c, ab, bc, ca);
    } else triangles.push(a, b, c);
  }
  return {
    dimension: axes.length === 2 ? 2 : 3,
    points: Float64Array.from(points),
    triangles: Int32Array.from(triangles),
    cells: Int32Array.from(cells),
    reference: Float64Array.from(reference),
  };
}
