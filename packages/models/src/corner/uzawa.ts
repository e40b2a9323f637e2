import type { ReducedSystem } from '@oseen/fem';
import { Arena } from '@oseen/kernels';
import { addMatrices, axpy, blockMatrix, cholesky, diagonalMatrix, dot, fromTriplets, gmres } from '@oseen/linalg';
import { innerSolve, richardson, scale, SolveError, submatrix } from '@oseen/linalg';
import type { Matrix, Operator, SparseMatrix } from '@oseen/linalg';
import { ilu0 } from '@oseen/preconditioners';

/** The values of `massSolver` in the Uzawa iteration of `weightedFlow`. */
export const MASS_SOLVERS = ['exact', 'richardson', 'gmres'] as const;

/** The options of the Uzawa iteration of `weightedFlow`. */
export interface CornerUzawaOptions {
  /** The share of each pressure correction that is taken. Default 1. */
  readonly relaxation?: number;
  /** For the weighted pressure mass. The last two take `massSteps` steps with its row sums. Default `exact`. */
  readonly massSolver?: (typeof MASS_SOLVERS)[number];
  /** Default 5. */
  readonly massSteps?: number;
  /** Default 1e-10. */
  readonly tolerance?: number;
  /** Default 10 000. */
  readonly maxIterations?: number;
}

function inverseMass(
  S: SparseMatrix,
  { massSolver = 'exact', massSteps = 5 }: CornerUzawaOptions,
  arena: Arena,
): Operator {
  if (massSolver === 'exact') return arena.own(cholesky(S));
  const sums = arena.f64(S.rows);
  S.apply(arena.f64(S.rows).fill(1), sums);
  sums.forEach((sum, i) => (sums[i] = 1 / sum));
  const settings = { preconditioner: diagonalMatrix(sums), maxIterations: massSteps };
  return massSolver === 'gmres' ? innerSolve(gmres, S, settings) : innerSolve(richardson, S, settings);
}

/**
 * The inexact Uzawa method of the paper's section 4, for A d + B e = F and C^T d = 0:
 *
 *     d += A^-1 (F - A d - B e), by one cycle of GMRES(10) with ILU on the left;   e += S^-1 C^T d.
 *
 * With a border m, a multiplier takes from C^T d the multiple of m that keeps m . e = 0. It takes over the matrix S.
 */
export function uzawaSolver(
  system: ReducedSystem,
  border: Float64Array | undefined,
  pressureMass: SparseMatrix,
  options: CornerUzawaOptions,
  count: (iterations: number) => void,
): Operator & Disposable {
  const { relaxation = 1, tolerance = 1e-10, maxIterations = 10_000 } = options;
  using arena = new Arena();
  const {
    offsets: [, n, size],
    free,
  } = system.unknowns;
  const S = inverseMass(arena.own(submatrix(arena.own(pressureMass), free[1].nodes)), options, arena);
  const A = arena.own(addMatrices(system.partsOf(0, 0)));
  const inverseA = innerSolve(gmres, A, {
    preconditioner: arena.own(ilu0(A)),
    side: 'left',
    restart: 10,
    maxIterations: 10,
  });
  const C = system.block(1, 0) as Matrix;
  const [m, response, defect] = [border?.subarray(n), arena.f64(size - n), arena.f64(size - n)];
  if (m) S.apply(m, response);
  const column = arena.own(
    fromTriplets(
      size,
      1,
      Array.from(m ?? [], (value, i) => [n + i, 0, value] as const),
    ),
  );
  const bordered = blockMatrix(
    [
      [system.matrix, column],
      [undefined, undefined],
    ],
    [size, 1],
  );

  const step: Operator = {
    rows: size + 1,
    columns: size + 1,
    apply(r, x) {
      const [d, e] = [x.subarray(0, n), x.subarray(n, size)];
      inverseA.apply(r.subarray(0, n), d);
      C.apply(d, defect);
      axpy(-1, r.subarray(n, size), defect);
      S.apply(defect, e);
      x[size] = m ? -dot(m, e) / dot(m, response) : 0;
      axpy(x[size], response, e);
      scale(relaxation, e);
    },
  };
  const [b, x] = [arena.f64(size + 1), arena.f64(size + 1)];
  const owned = arena.move();
  return {
    rows: size,
    columns: size,
    apply(rightHandSide, solution) {
      b.set(rightHandSide);
      const report = richardson(bordered, b, x.fill(0), { preconditioner: step, tolerance, maxIterations });
      if (!report.converged) throw new SolveError(report);
      count(report.iterations);
      solution.set(x.subarray(0, size));
    },
    [Symbol.dispose]: () => owned[Symbol.dispose](),
  };
}
