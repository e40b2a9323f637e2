import { evaluationMatrix, type FunctionSpace } from '@oseen/fem';
import { Arena } from '@oseen/kernels';
import { fromTriplets, sparseProduct, toCsr, transpose, type SparseMatrix } from '@oseen/linalg';
import type { InterfacePoint } from './interface.js';

/** The matrix of <q, u . n> on the interface, with a row for each function q of the fluid. The caller owns it. */
export function couplingMatrix(
  rule: readonly InterfacePoint[],
  solid: FunctionSpace,
  fluid: FunctionSpace,
): SparseMatrix {
  using arena = new Arena();
  const d = solid.components;
  const displacements = arena.own(
    evaluationMatrix(
      solid,
      rule.map((point) => point.solid),
    ),
  );
  const tests = arena.own(
    transpose(
      arena.own(
        evaluationMatrix(
          fluid,
          rule.map((point) => point.fluid),
        ),
      ),
    ),
  );
  const entries = rule.flatMap(({ weight, normal }, q) => normal.map((n, c) => [q, q * d + c, weight * n] as const));
  const fluxes = arena.own(
    sparseProduct(arena.own(fromTriplets(rule.length, rule.length * d, entries)), displacements),
  );
  return toCsr(arena.own(sparseProduct(tests, fluxes)));
}
