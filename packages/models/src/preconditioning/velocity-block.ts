import { Arena } from '@oseen/kernels';
import { sparseAxpy, addMatrices, copy, diagonalOf, type Inverse, type SparseVector } from '@oseen/linalg';
import { sparseDots } from '@oseen/linalg/internal';
import { schwarzOverRanks } from '@oseen/preconditioners/internal';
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
    schwarzOverRanks(unknowns.free[0].halo, () =>
      buildChoice(FIELD_METHODS, choice, { matrix, free: unknowns.free[0], refinements, equations }),
    ),
  );
  const owned = arena.move();

  /** For each port, D^-1 f, and f . D^-1 f. */
  let known: { responses: SparseVector[]; compliances: Float64Array } | undefined;
  const findResponses = (): NonNullable<typeof known> => {
    const D = diagonalOf(matrix);
    const responses = portTerms.map(({ left }) => ({
      ...left,
      values: left.values.map((f, k) => f / Math.abs(D[left.indices[k]])),
    }));
    const compliances = Float64Array.from(portTerms, ({ left }, k) =>
      left.values.reduce((total, f, i) => total + f * responses[k].values[i], 0),
    );
    unknowns.communicator.sum(compliances);
    return { responses, compliances };
  };

  return {
    rows: matrix.rows,
    columns: matrix.columns,
    apply(x, y) {
      if (portTerms.every(({ weight }) => weight === 0)) return factors.apply(x, y);
      const { responses, compliances } = (known ??= findResponses());
      using scratch = new Arena();
      const load = scratch.uninitialized(x.length);
      copy(x, load);
      const freeFlows = sparseDots(responses, x);
      const ports = portTerms.flatMap(({ left: f, weight: R }, k) => {
        const admittance = 1 / R + compliances[k];
        return R === 0 ? [] : [{ f, R, response: responses[k], admittance, pressure: freeFlows[k] / admittance }];
      });
      for (const { f, pressure } of ports) sparseAxpy(f, -pressure, load);
      factors.apply(load, y);
      const flows = sparseDots(
        ports.map(({ f }) => f),
        y,
      );
      ports.forEach(({ R, response, admittance, pressure }, k) =>
        sparseAxpy(response, (pressure / R - flows[k]) / admittance, y),
      );
    },
    refresh() {
      known = undefined;
      sum?.refresh();
      factors.refresh();
    },
    [Symbol.dispose]: () => owned[Symbol.dispose](),
  };
}
