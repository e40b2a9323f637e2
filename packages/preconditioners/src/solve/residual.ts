import type { SparseSystem } from './system.js';

export interface Misfit {
  /** |b - A x| / |b|, in the units that the system came in. */
  readonly residual: number;
  /** The residual over the terms that cancel in it. Near 1e-16, rounding errors are all that is left. */
  readonly backwardError: number;
}

export const largestIn = (x: Float64Array): number => x.reduce((size, value) => Math.max(size, Math.abs(value)), 0);

/** A ratio of Euclidean norms, safe from overflow and underflow. */
function normRatio(x: Float64Array, y: Float64Array): number {
  const [xSize, ySize] = [largestIn(x), largestIn(y)];
  const squares = (z: Float64Array, size: number): number => z.reduce((sum, value) => sum + (value / size) ** 2, 0);
  return xSize === 0 ? 0 : (xSize / ySize) * Math.sqrt(squares(x, xSize) / squares(y, ySize));
}

/** The first half of a number's digits, whose products are exact (Dekker, Numer. Math. 18, 1971). */
function upperHalf(a: number): number {
  const spread = (2 ** 27 + 1) * a;
  return spread - (spread - a);
}

/**
 * How far y is from solving the scaled system with the right-hand side b. Where y is huge, rounding can cancel a
 * residual that is there. So it is also summed with the rounding errors (Ogita, Rump and Oishi, SIAM J. Sci. Comput. 26,
 * 2005), and the worse of the two counts.
 */
export function misfitOf({ matrix, rowScale }: SparseSystem, b: Float64Array, y: Float64Array): Misfit {
  const { rows, rowStart, columnIndex } = matrix.pattern;
  const [plain, exact, terms] = [0, 1, 2].map(() => new Float64Array(rows));
  for (let i = 0; i < rows; i++) {
    let sum = b[i];
    let lost = 0;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const u = -matrix.values[k];
      const v = y[columnIndex[k]];
      const uHigh = upperHalf(u);
      const vHigh = upperHalf(v);
      const product = u * v;
      const next = sum + product;
      const added = next - sum;
      lost += uHigh * vHigh - product + uHigh * (v - vHigh) + (u - uHigh) * vHigh + (u - uHigh) * (v - vHigh);
      lost += sum - (next - added) + (product - added);
      terms[i] += Math.abs(product);
      sum = next;
    }
    plain[i] = sum;
    exact[i] = sum + lost;
    terms[i] += Math.abs(b[i]);
  }
  const unscaled = (x: Float64Array): Float64Array => x.map((value, i) => value / rowScale[i]);
  const given = unscaled(b);
  return {
    residual: Math.max(normRatio(unscaled(plain), given), normRatio(unscaled(exact), given)),
    backwardError: normRatio(exact, terms),
  };
}
