import { toCsr, type SparseMatrix, type SparseVector } from '@oseen/linalg';
import { additive, hybrid } from './coarse.js';
import type { InterfaceSystem } from './interface-system.js';
import { modesAt, orthonormal } from './modes.js';
import type { NeumannProblem } from './neumann.js';
import { piecesOf } from './pieces.js';
import { substructuring, type Substructuring } from './substructuring.js';
import type { DecomposedSystem, SubstructuringOptions } from './system.js';

/** The options of `bddc`. */
export interface BddcOptions extends SubstructuringOptions {
  /**
   * Where neighbours must agree in the mean of each mode: on the connected pieces of the interface that three or more
   * subdomains hold, on those that two hold, or by default on both. Each floating subdomain needs some.
   */
  readonly constraints?: 'corners' | 'edges' | 'both';
  /** Puts the local problems between two coarse corrections, as `bdd` does: fewer iterations, each dearer. */
  readonly multiplicative?: boolean;
  /** Tests with the coarse basis of the transposed matrix, which saves iterations where convection is strong. */
  readonly adjoint?: boolean;
}

/** A subdomain's rows of C_i, and the coarse unknown of each. */
interface Constraints {
  readonly rows: SparseVector[];
  readonly coarse: number[];
}

/**
 * Balancing domain decomposition by constraints (Dohrmann, SIAM J. Sci. Comput. 25, 2003). In a flow, the flux through
 * each edge and the pressure's levels are constraints too (Li and Widlund, SIAM J. Numer. Anal. 44, 2006).
 */
export function bddc(system: DecomposedSystem, options: BddcOptions = {}): Substructuring {
  const { constraints: where = 'both', multiplicative = false, adjoint = false } = options;
  if (!['corners', 'edges', 'both'].includes(where))
    throw new RangeError(`The constraints must be corners, edges or both, not ${where}.`);
  return substructuring(system, options, (S, local) => {
    const { constraints, count } = constraintsOf(S, where);
    return (arena) => {
      local.factor((s) => constraints[s].rows);
      const joined = (bases: ReturnType<NeumannProblem['basis']>[]): SparseMatrix =>
        toCsr({
          rows: count,
          columns: S.rows,
          forEachEntry: (visit) =>
            S.layout.locals.forEach(({ boundary, boundaryStart }, s) =>
              bases[s].forEach(({ values }, c) =>
                boundary.forEach((index, k) =>
                  visit(constraints[s].coarse[c], index, S.weights[boundaryStart + k] * values[k]),
                ),
              ),
            ),
        });
      const bases = local.problems.map((problem) => problem.basis());
      const trial = arena.own(joined(bases));
      const space = {
        trial,
        test: adjoint ? arena.own(joined(local.problems.map((problem) => problem.basis(true)))) : trial,
      };
      if (multiplicative) return hybrid(arena, S, local, space);
      const matrix = toCsr({
        rows: count,
        columns: count,
        forEachEntry: (visit) =>
          constraints.forEach(({ coarse }, s) =>
            bases[s].forEach(({ multipliers }, c) =>
              multipliers.forEach((value, r) => visit(coarse[r], coarse[c], -value)),
            ),
          ),
      });
      return additive(arena, S, local, space, arena.own(matrix));
    };
  });
}

function constraintsOf(
  S: InterfaceSystem,
  where: BddcOptions['constraints'],
): { constraints: Constraints[]; count: number } {
  const { layout, system } = S;
  const constraints = layout.locals.map((): Constraints => ({ rows: [], coarse: [] }));
  const places = layout.locals.map(({ boundary }) => new Map(Array.from(boundary, (index, place) => [index, place])));
  let count = 0;
  for (const { holders, indices, flux } of piecesOf(S)) {
    const isLevel = holders.length === 1;
    if (!isLevel && where === (holders.length === 2 ? 'corners' : 'edges')) continue;
    const modes = modesAt(
      system,
      indices.map((index) => layout.interface[index].unknown),
      true,
    );
    for (const values of isLevel ? [Float64Array.of(1)] : orthonormal(flux ? [...modes, flux] : modes)) {
      for (const s of holders) {
        constraints[s].rows.push({ indices: indices.map((index) => places[s].get(index) as number), values });
        constraints[s].coarse.push(count);
      }
      count++;
    }
  }
  return { constraints, count };
}
