import { Arena } from '@oseen/kernels';
import { cholesky, eigenpairs, sparseProduct, transpose, type Operator } from '@oseen/linalg';
import { flowingRegions, liftPressure, schurComplement, type UzawaParts } from '@oseen/preconditioners';
import type { FlowEquations } from '../flow/equations.js';
import { method, type MethodTable } from './methods.js';
import { PressureMasses } from './pressure-mass.js';
import { prolongations } from './prolongations.js';

/** A symmetric system under its block-diagonal preconditioner. */
export interface DeflatedSystem {
  readonly equations: FlowEquations;
  readonly matrix: Operator;
  readonly preconditioner: Operator;
  readonly nullSpace: readonly Float64Array[];
  readonly parts: UzawaParts;
  readonly refinements: number;
}

const count = { least: 1, most: 50, whole: true };
/** Rough vectors deflate nearly as well as exact ones. */
const ROUGHLY = { tolerance: 0.05, maxIterations: 300 };

/** Ways to find the slow modes that MINRES is to remove (Olshanskii and Simoncini, 2010, section 5). */
export const DEFLATIONS: MethodTable<DeflatedSystem, readonly Float64Array[]> = {
  'flowing-regions': {
    build({ equations, parts }) {
      using masses = new PressureMasses(equations);
      return flowingRegions(masses.plain.pattern, masses.viscosity).map((indicator) => liftPressure(parts, indicator));
    },
  },
  eigenvectors: method({
    options: { count },
    build: ({ matrix, preconditioner, nullSpace }: DeflatedSystem, { count = 2 }) =>
      eigenpairs(matrix, { preconditioner, nullSpace, count, ...ROUGHLY }).vectors,
  }),
  'coarse-mesh': method({
    options: { count },
    build({ equations, parts, refinements }: DeflatedSystem, { count = 2 }) {
      using arena = new Arena();
      const [up] = prolongations(equations.unknowns.free[1], Math.min(1, refinements)).map((P) => arena.own(P));
      const down = arena.own(transpose(up));
      const { weighted } = arena.own(new PressureMasses(equations));
      const preconditioner = arena.own(
        cholesky(arena.own(sparseProduct(down, arena.own(sparseProduct(weighted, up))))),
      );
      const coarse = schurComplement({ first: schurComplement(parts), coupling: up, constraint: down });
      const nullSpace = equations.gauge ? [new Float64Array(up.columns).fill(1)] : [];
      return eigenpairs(coarse, { preconditioner, nullSpace, count, ...ROUGHLY }).vectors.map((mode) => {
        const pressure = new Float64Array(up.rows);
        up.apply(mode, pressure);
        return liftPressure(parts, pressure);
      });
    },
  }),
};
