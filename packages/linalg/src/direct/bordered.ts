import { Arena } from '@oseen/kernels';
import { denseLu } from '../dense/lu.js';
import type { Inverse, Matrix } from '../operator.js';
import { sumOf } from '../operators/sum.js';
import { fromTriplets } from '../sparse/csr.js';
import { axpy, dot } from '../vector.js';

/**
 * Solves A x + lambda m = b with m . x = 0, where A may lack one rank, as with a pressure of zero mean. The dense border
 * never enters a factorisation: `invert` gets A + s e e^T, for a unit vector e where m is largest, and a 2 by 2
 * system for lambda and e . x makes up for the difference.
 */
export function bordered(matrix: Matrix, border: Float64Array, invert: (regular: Matrix) => Inverse): Inverse {
  const { rows } = matrix;
  const k = border.reduce((best, value, i) => (Math.abs(value) > Math.abs(border[best]) ? i : best), 0);
  // s has the sign of a pressure's diagonal, so that a symmetric saddle point keeps its inertia.
  let s = 0;
  matrix.forEachEntry((i, _, value) => (s = i === k ? Math.min(s, -Math.abs(value)) : s));

  using arena = new Arena();
  const inverse = arena.own(invert(sumOf([matrix, arena.own(fromTriplets(rows, rows, [[k, k, s]]))])));
  const [m, spring, fromBorder, fromSpring] = [arena.copy(border), arena.f64(rows), arena.f64(rows), arena.f64(rows)];
  spring[k] = s;
  const respond = (): void => {
    inverse.apply(m, fromBorder);
    inverse.apply(spring, fromSpring);
  };
  respond();
  const owned = arena.move();
  return {
    rows,
    columns: rows,
    apply(b, x) {
      inverse.apply(b, x);
      const system = [-dot(m, fromBorder), dot(m, fromSpring), -fromBorder[k], fromSpring[k] - 1];
      const [lambda, value] = denseLu(2, system).solve([-dot(m, x), -x[k]]);
      axpy(-lambda, fromBorder, x);
      axpy(value, fromSpring, x);
    },
    refresh() {
      inverse.refresh();
      respond();
    },
    [Symbol.dispose]: () => owned[Symbol.dispose](),
  };
}
