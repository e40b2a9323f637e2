import type { SparseVector } from '@oseen/linalg';

/** The nodes along an edge between two subdomains in the plane, in order and with both ends. A closed one ends at its start. */
export interface InterfaceChain {
  readonly points: readonly (readonly number[])[];
  /** Each node's unknown for the x component, which that for y follows; or -1 where the velocity is given. */
  readonly unknowns: readonly number[];
}

/** w at node j, which is d1 and d2 from the ends. */
const PROFILES = {
  constant: () => 1,
  alternating: (j: number) => j % 2,
  tent: (_: number, d1: number, d2: number) => Math.min(d1, d2),
  parabola: (_: number, d1: number, d2: number) => d1 * d2,
};

/** The shape of the flow across an edge: the spaces V1 to V4 of da Conceição (2006). */
export type EdgeProfile = 'constant' | 'alternating' | 'tent' | 'parabola';

/** For `bdd`: on each chain a flow w n across it, which is zero at both ends. */
export function edgeVectors(chains: readonly InterfaceChain[], profile: EdgeProfile = 'parabola'): SparseVector[] {
  if (!Object.hasOwn(PROFILES, profile))
    throw new RangeError(`There is no profile ${profile}. Choose from ${Object.keys(PROFILES).join(', ')}.`);
  return chains.map(({ points, unknowns }) => {
    const distances = (end: readonly number[]): number[] => points.map(([x, y]) => Math.hypot(x - end[0], y - end[1]));
    const [d1, d2] = [distances(points[0]), distances(points[points.length - 1])];
    const D = Math.max(...d1, ...d2);
    const inner = [...points.keys()].slice(1, -1).filter((j) => unknowns[j] >= 0);
    const values = inner.flatMap((j) => {
      // The normals of the two segments beside a node, each weighted by its length, add up to that of the chord.
      const [dx, dy] = [0, 1].map((axis) => points[j + 1][axis] - points[j - 1][axis]);
      const w = PROFILES[profile](j, d1[j] / D, d2[j] / D) / Math.hypot(dx, dy);
      return [w * dy, -w * dx];
    });
    return {
      indices: Int32Array.from(inner.flatMap((j) => [unknowns[j], unknowns[j] + 1])),
      values: Float64Array.from(values),
    };
  });
}

/** For `bdd` on a scalar in the plane: the hat of each inner crossing of some grid lines, at the points of the unknowns. */
export function bilinearHats(
  points: Float64Array,
  lines: readonly [x: readonly number[], y: readonly number[]],
): SparseVector[] {
  const [across, up] = lines.map(({ length }) => Math.max(0, length - 2));
  const hats = Array.from({ length: across * up }, () => ({ indices: [] as number[], values: [] as number[] }));
  for (let node = 0; 2 * node < points.length; node++) {
    const [inX, inY] = lines.map((grid, axis) => {
      const x = points[2 * node + axis];
      const k = Math.max(
        0,
        grid.findLastIndex((line, m) => line <= x && m + 1 < grid.length),
      );
      const t = (x - grid[k]) / (grid[k + 1] - grid[k]);
      return [
        [k - 1, 1 - t],
        [k, t],
      ].filter(([hat, value]) => hat >= 0 && hat < grid.length - 2 && value > 1e-12);
    });
    for (const [i, a] of inX) {
      for (const [j, b] of inY) {
        hats[j * across + i].indices.push(node);
        hats[j * across + i].values.push(a * b);
      }
    }
  }
  return hats.map(({ indices, values }) => ({ indices: Int32Array.from(indices), values: Float64Array.from(values) }));
}
