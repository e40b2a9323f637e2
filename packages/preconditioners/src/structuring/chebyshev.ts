import type { Arena } from '@oseen/kernels';
import { axpby, axpy, copy, type Accumulating, type Operator } from '@oseen/linalg';

export type Interval = readonly [lowest: number, highest: number];

/** 1 / T_n((b + a) / (b - a)): the largest share of an error that n steps leave. */
export const chebyshevError = ([a, b]: Interval, steps: number): number =>
  1 / Math.cosh(steps * Math.acosh((b + a) / (b - a)));

/** `factor` times the result of Chebyshev's iteration from zero, for a spectrum of M A within an interval. */
export function chebyshev(
  arena: Arena,
  A: Accumulating,
  {
    interval: [a, b],
    steps,
    factor = 1,
    preconditioner,
  }: { interval: Interval; steps: number; factor?: number; preconditioner?: Operator },
): Operator {
  const [center, radius] = [(b + a) / 2, (b - a) / 2];
  const [r, p] = [arena.f64(A.rows), arena.f64(A.rows)];
  const z = preconditioner ? arena.f64(A.rows) : r;
  return {
    rows: A.rows,
    columns: A.rows,
    apply(load, x) {
      copy(load, r);
      for (let k = 0, alpha = 1 / center; k < steps; k++) {
        if (k > 0) A.accumulate(-alpha, p, r);
        const beta = k === 0 ? 0 : (radius * alpha) ** 2 / (k === 1 ? 2 : 4);
        alpha = 1 / (center - beta / alpha);
        preconditioner?.apply(r, z);
        axpby(1, z, beta, p);
        if (k === 0) axpby(factor * alpha, p, 0, x);
        else axpy(factor * alpha, p, x);
      }
    },
  };
}
