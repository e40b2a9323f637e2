import { Arena } from '@oseen/kernels';
import { addMatrices, applied, diagonalOf, type Inverse } from '@oseen/linalg';
import { ilu0 } from '@oseen/preconditioners';
import type { Equations } from '../solving/equations.js';

/**
 * ILU(0) of the velocity block: one scalar factor for all components, unless terms couple them. A resistance R along a
 * functional f then moves the cap's own nodes by D^-1 f, just enough to balance it. That is Woodbury's formula with the
 * diagonal D for the matrix, and keeps the error bounded however large R is.
 */
export function velocityInverse({ reduced, portTerms }: Equations): Inverse {
  using arena = new Arena();
  const parts = reduced.partsOf(0, 0);
  const sum = parts.length > 1 ? arena.own(addMatrices(parts)) : undefined;
  const matrix = sum ?? parts[0];
  const factors = arena.own(ilu0(matrix));
  const owned = arena.move();
  let diagonal: Float64Array | undefined;

  return {
    rows: matrix.rows,
    columns: matrix.columns,
    apply(x, y) {
      factors.apply(x, y);
      for (const { left: functional, weight } of portTerms) {
        if (weight === 0) continue;
        const D = (diagonal ??= diagonalOf(matrix).map(Math.abs));
        const { indices, values } = functional;
        const admittance = values.reduce((total, value, k) => total + value ** 2 / D[indices[k]], 0);
        const pressure = applied(functional, y) / (1 / weight + admittance);
        indices.forEach((index, k) => (y[index] -= (pressure * values[k]) / D[index]));
      }
    },
    refresh() {
      diagonal = undefined;
      sum?.refresh();
      factors.refresh();
    },
    [Symbol.dispose]: () => owned[Symbol.dispose](),
  };
}
