import { Arena } from '@oseen/kernels';
import { sparseAxpy, addMatrices, sparseDot, copy, diagonalOf, type Inverse, type SparseVector } from '@oseen/linalg';
import type { FlowEquations } from '../flow/equations.js';
import { FIELD_METHODS, isScalarOnly } from './field-methods.js';
import { buildChoice, type Choice } from './methods.js';

/**
 * The chosen inverse of the velocity block: one scalar matrix for all components, unless terms couple them.
 *
 * A resistance R along a functional f enters by Woodbury's formula, with the diagonal D for the matrix. The pressure
 * that the load would raise behind the outlet comes off the load before the solve, and what is left of R f . u after it
 * moves the cap's own nodes by D^-1 f. So the error stays bounded however large R is.
 */
export function velocityInverse(equations: FlowEquations, choice: Choice, refinements?: number): Inverse {
  const { reduced, portTerms, unknowns } = equations;
  using arena = new Arena();
  const parts = reduced.partsOf(0, 0).filter(({ block }) => block.shared || !isScalarOnly(choice));
  const sum = parts.length > 1 ? arena.own(addMatrices(parts)) : undefined;
  const matrix = sum ?? parts[0];
  const factors = arena.own(
    buildChoice(FIELD_METHODS, choice, { matrix, free: unknowns.free[0], refinements, equations }),
  );
  const owned = arena.move();

  let knownResponses: SparseVector[] | undefined;
  const findResponses = (): SparseVector[] => {
    const D = diagonalOf(matrix);
    return portTerms.map(({ left: { indices, values } }) => ({
      indices,
      values: values.map((f, k) => f / Math.abs(D[indices[k]])),
    }));
  };

  return {
    rows: matrix.rows,
    columns: matrix.columns,
    apply(x, y) {
      if (portTerms.every(({ weight }) => weight === 0)) return factors.apply(x, y);
      const responses = (knownResponses ??= findResponses());
      using scratch = new Arena();
      const load = scratch.uninitialized(x.length);
      copy(x, load);
      const ports = portTerms.flatMap(({ left: f, weight: R }, k) => {
        const response = responses[k];
        const admittance = f.values.reduce((total, value, i) => total + value * response.values[i], 1 / R);
        return R === 0 ? [] : [{ f, R, response, admittance, pressure: sparseDot(response, x) / admittance }];
      });
      for (const { f, pressure } of ports) sparseAxpy(f, -pressure, load);
      factors.apply(load, y);
      for (const { f, R, response, admittance, pressure } of ports)
        sparseAxpy(response, (pressure / R - sparseDot(f, y)) / admittance, y);
    },
    refresh() {
      knownResponses = undefined;
      sum?.refresh();
      factors.refresh();
    },
    [Symbol.dispose]: () => owned[Symbol.dispose](),
  };
}
