import { inner, interpolate, mass, symmetricGradient, type FreeNodes } from '@oseen/fem';
import { bingham, type BinghamOptions } from '@oseen/hemodynamics';
import { Arena } from '@oseen/kernels';
import {
  addMatrices,
  blockMatrix,
  cholesky,
  eigenpairs,
  minres,
  norm,
  sparseProduct,
  toCsr,
  transpose,
} from '@oseen/linalg';
import type { EigenpairOptions, Eigenpairs, Matrix, Operator, SolveReport, SparseMatrix } from '@oseen/linalg';
import { interpolationMatrix } from '@oseen/models';
import {
  blockDiagonal,
  flowingRegions,
  incompleteCholesky,
  liftPressure,
  schurComplement,
} from '@oseen/preconditioners';
import { assembled, cellwise, enclosedUnknowns, hydrostatic, incompressibility, unitBox } from './enclosure.js';

export const YIELD_STRESS = 0.3;

/** The shear rate of Bingham flow between y = 0 and 1 under a unit pressure gradient, with a unit viscosity. */
const shearRate = (y: number): number => Math.max(Math.abs(y - 0.5) - YIELD_STRESS, 0);

export const speedAt = (y: number): number => ((1 - 2 * YIELD_STRESS) ** 2 - 4 * shearRate(y) ** 2) / 8;

export interface ChannelOptions extends Pick<BinghamOptions, 'regularization'> {
  /** Of the pressure's mesh, a side. The velocity's has twice as many. */
  readonly cells: number;
  /** The paper's regularisation of |Du|, which is half of the shear rate. */
  readonly eps: number;
}

/** The isoP2-P1 Stokes system of that flow in the unit square, with the viscosity frozen at the exact profile. */
export class BinghamChannel implements Disposable {
  readonly A: SparseMatrix;
  readonly matrix: Matrix;
  readonly weightedMass: SparseMatrix;
  readonly pressure: FreeNodes;
  /** B A^-1 B^T */
  readonly schur: Operator;
  private readonly load: Float64Array;
  private readonly coupling: Matrix;
  private readonly nodalViscosity: Float64Array;
  private readonly inverses: Record<'A' | 'mass', Operator>;
  private readonly nullSpace: Float64Array[];
  private readonly arena = new Arena();

  constructor({ cells, eps, regularization }: ChannelOptions) {
    const { arena } = this;
    const [fine, coarse] = [2 * cells, cells].map((count) => enclosedUnknowns(arena, unitBox(2, count), 1));
    const [velocity] = fine.spaces;
    // The paper's tables are matched by the Frobenius norm, and by one value of the viscosity in each small triangle.
    const law = bingham({
      viscosity: 1,
      yieldStress: YIELD_STRESS,
      minShearRate: 2 * eps,
      regularization,
      strainNorm: 'frobenius',
    });
    const nu = law(cellwise(velocity.mesh, ([, y]) => shearRate(y))).times(2);
    const stokes = assembled(arena, fine, (s) => [
      inner(symmetricGradient(s.u), symmetricGradient(s.v)).times(nu),
      ...incompressibility(s),
    ]);

    this.pressure = coarse.free[1];
    const up = arena.own(interpolationMatrix(this.pressure, fine.free[1]));
    const down = arena.own(transpose(up));
    const coarsened = (matrix: SparseMatrix): SparseMatrix => arena.own(sparseProduct(down, arena.own(toCsr(matrix))));
    const [weightedMass, plainMass] = [nu, 1].map((weight) => {
      const [onFine] = assembled(arena, fine, ({ p, q }) => [mass(p, q).over(weight)]).partsOf(1, 1);
      return arena.own(sparseProduct(coarsened(onFine), up));
    });
    const constraint = coarsened(stokes.partsOf(1, 0)[0]);
    const [A, coupling] = [addMatrices(stokes.partsOf(0, 0)), transpose(constraint)].map((part) => arena.own(part));
    [this.A, this.coupling, this.weightedMass] = [A, coupling, weightedMass];
    this.matrix = blockMatrix([[A, coupling], [constraint]]);
    this.inverses = { A: arena.own(cholesky(A)), mass: arena.own(cholesky(weightedMass)) };
    this.schur = schurComplement({ first: this.inverses.A, coupling, constraint });
    const [volumes, weighted] = [plainMass, weightedMass].map((matrix) => {
      const sums = new Float64Array(matrix.rows);
      matrix.apply(hydrostatic(0, matrix.rows), sums);
      return sums;
    });
    this.nodalViscosity = volumes.map((volume, i) => volume / weighted[i]);
    this.nullSpace = [hydrostatic(A.rows, weightedMass.rows)];

    const [given, residual, onFine] = [stokes.system.size, stokes.system.size, fine.size].map(
      (size) => new Float64Array(size),
    );
    const nodes = fine.free[0].constraint.fixed;
    interpolate(velocity, ([, y]) => [speedAt(y), 0], { nodes, into: stokes.system.slice(given, 0) });
    stokes.system.residual(given, residual);
    fine.restrict(residual, onFine);
    this.load = new Float64Array(this.matrix.rows);
    this.load.set(fine.slice(onFine, 0));
    down.apply(fine.slice(onFine, 1), this.load.subarray(A.rows));
  }

  /** Threshold Cholesky of the velocity block, or for zero the exact factor. */
  velocityInverse(dropTolerance: number): Operator {
    return dropTolerance === 0 ? this.inverses.A : this.arena.own(incompleteCholesky(this.A, { dropTolerance }));
  }

  /** Of the whole system, preconditioned with `first` and the weighted mass matrix. */
  eigenpairs(first: Operator, which: EigenpairOptions['which'], count = 1, tolerance = 1e-4): Eigenpairs {
    const { matrix, nullSpace, inverses } = this;
    const preconditioner = blockDiagonal([first, inverses.mass]);
    return eigenpairs(matrix, { preconditioner, nullSpace, which, count, tolerance, maxIterations: 1000 });
  }

  /** The pressure of the least eigenvalue of the Schur complement other than zero. */
  slowestPressure(): Float64Array {
    const nullSpace = [hydrostatic(0, this.schur.rows)];
    return eigenpairs(this.schur, { preconditioner: this.inverses.mass, nullSpace, count: 1 }).vectors[0];
  }

  /** +1 below the plug, and -1 above it. */
  guessedPressure(): Float64Array {
    const { nodes, space } = this.pressure;
    const heights = Float64Array.from(nodes, (node) => space.points[2 * node + 1]);
    return heights.map((y) => (shearRate(y) > 0 ? Math.sign(0.5 - y) : 0));
  }

  flowingRegions(): Float64Array[] {
    return flowingRegions(this.weightedMass.pattern, this.nodalViscosity);
  }

  lift(first: Operator, pressure: Float64Array): Float64Array {
    return liftPressure({ first, coupling: this.coupling }, pressure);
  }

  /** MINRES, to a tolerance in the preconditioner's norm. Any `modes` are joined by the constant pressure. */
  solve(first: Operator, modes?: readonly Float64Array[], tolerance = 1e-7): SolveReport & { x: Float64Array } {
    const { matrix, load, nullSpace, inverses } = this;
    const x = new Float64Array(load.length);
    const preconditioner = blockDiagonal([first, inverses.mass]);
    const deflation = modes && [...nullSpace, ...modes];
    const report = minres(matrix, load, x, { preconditioner, nullSpace, deflation, norm: 'preconditioner', tolerance });
    return { ...report, iterations: report.converged ? report.iterations : NaN, x };
  }

  residualOf(x: Float64Array): number {
    const residual = this.load.slice();
    this.matrix.accumulate(-1, x, residual);
    return norm(residual) / norm(this.load);
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }
}
