import type { Entries } from '@oseen/linalg';
import type { DecomposedSystem } from '@oseen/preconditioners';

/**
 * A five-point matrix on a square grid, split along `count` - 1 grid lines each way. Neighbours share the entries on
 * those lines equally, which for the Laplacian gives the matrices of their cells.
 */
export function inBoxes(matrix: Entries, count: number): DecomposedSystem {
  const side = Math.sqrt(matrix.rows);
  const width = (side + 1) / count;
  const boxesAt = (x: number): number[] =>
    [...new Set([Math.floor(x / width), Math.floor((x + 1) / width)])].filter((box) => box < count);
  const holders = Array.from({ length: matrix.rows }, (_, i) =>
    boxesAt(i % side).flatMap((a) => boxesAt(Math.floor(i / side)).map((b) => a + count * b)),
  );
  const subdomains = Array.from({ length: count * count }, (_, s) => {
    const unknowns = Int32Array.from(holders.keys()).filter((i) => holders[i].includes(s));
    const place = new Int32Array(matrix.rows).fill(-1);
    unknowns.forEach((unknown, k) => (place[unknown] = k));
    const forEachEntry: Entries['forEachEntry'] = (visit) =>
      matrix.forEachEntry((i, j, value) => {
        if (place[i] < 0 || place[j] < 0) return;
        visit(place[i], place[j], value / holders[i].filter((other) => holders[j].includes(other)).length);
      });
    return { unknowns, matrix: { rows: unknowns.length, columns: unknowns.length, forEachEntry } };
  });
  return { size: matrix.rows, subdomains };
}

/** The points of a square grid that `inside` takes for unknowns, and those beside them as fixed ones. */
export function gridPoints(
  side: number,
  inside: (x: number, y: number) => boolean = () => true,
): Record<'points' | 'fixed', Float64Array> {
  const [points, fixed] = [new Array<number>(), new Array<number>()];
  const has = (x: number, y: number): boolean => Math.min(x, y) >= 0 && Math.max(x, y) < side && inside(x, y);
  for (let y = -1; y <= side; y++) {
    for (let x = -1; x <= side; x++) {
      if (has(x, y)) points.push(x, y);
      else if ([-1, 1].some((step) => has(x + step, y) || has(x, y + step))) fixed.push(x, y);
    }
  }
  return { points: Float64Array.from(points), fixed: Float64Array.from(fixed) };
}
