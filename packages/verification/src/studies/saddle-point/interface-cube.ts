import { assembleVector, grad, inner, mass as product, type Field, type Unknowns } from '@oseen/fem';
import { Arena } from '@oseen/kernels';
import { cg, cholesky, innerSolve, minres, norm, richardson } from '@oseen/linalg';
import type { Matrix, Operator, SolveReport, SparseMatrix } from '@oseen/linalg';
import { interpolationMatrix, twoFluidNorms } from '@oseen/models';
import {
  blockDiagonal,
  geometricMultigrid,
  inexactUzawa,
  interfaceSchur,
  lumpedInverse,
  removeMean,
} from '@oseen/preconditioners';
import type { InterfaceSchur, UzawaParts } from '@oseen/preconditioners';
import { assembled, cellwise, enclosedUnknowns, hydrostatic, incompressibility, unitBox } from './enclosure.js';

/** Taylor-Hood elements in the unit cube, with the quadratic prolongations down to two cells a side. */
export interface Grids {
  readonly unknowns: Unknowns;
  readonly prolongations: readonly SparseMatrix[];
}

export function cubeGrids(arena: Arena, cells: number): Grids {
  const unknowns = enclosedUnknowns(arena, unitBox(3, cells), 2);
  if (cells === 2) return { unknowns, prolongations: [] };
  const coarser = cubeGrids(arena, cells / 2);
  const prolongation = arena.own(interpolationMatrix(coarser.unknowns.free[0], unknowns.free[0]));
  return { unknowns, prolongations: [prolongation, ...coarser.prolongations] };
}

export type SchurKind = 'M' | 'G' | 'M_nu' | 'lumped M_nu';

/** Stokes flow in the form (nu grad u, grad v), with the viscosity eps in (0, 1/2)^3 and 1 around it. */
export class TwoFluidCube implements Disposable {
  readonly viscosity: Field;
  readonly A: SparseMatrix;
  readonly mass: SparseMatrix;
  readonly weightedMass: SparseMatrix;
  readonly parts: Omit<UzawaParts, 'schur'>;
  /** The largest |K x| / |K x0| that a converged solve has left, in the Euclidean norm. */
  worstResidual = 0;
  private readonly matrix: Matrix;
  private readonly unknowns: Unknowns;
  private knownG?: InterfaceSchur;
  private readonly arena = new Arena();

  constructor({ unknowns, prolongations }: Grids, eps: number) {
    const { arena } = this;
    const nu = cellwise(unknowns.spaces[0].mesh, (point) => (Math.max(...point) < 0.5 ? eps : 1));
    const stokes = assembled(arena, unknowns, (s) => [inner(grad(s.u), grad(s.v)).times(nu), ...incompressibility(s)]);
    [this.unknowns, this.viscosity, this.matrix, [this.A]] = [unknowns, nu, stokes.matrix, stokes.partsOf(0, 0)];
    [this.mass, this.weightedMass] = [1, nu].map(
      (weight) => assembled(arena, unknowns, ({ p, q }) => [product(p, q).over(weight)]).partsOf(1, 1)[0],
    );
    // Two sweeps, a forward and a backward one, are one symmetric Gauss-Seidel step.
    const first = arena.own(geometricMultigrid(this.A, prolongations, { sweeps: 2 }));
    this.parts = { first, coupling: stokes.partsOf(0, 1)[0], constraint: stokes.partsOf(1, 0)[0] };
  }

  get G(): InterfaceSchur {
    if (this.knownG) return this.knownG;
    const { mass, weightedMass, viscosity, unknowns } = this;
    const { space, nodes } = unknowns.free[1];
    const { step } = twoFluidNorms(space.mesh, viscosity);
    const load = assembleVector(space, (q) => [step.times(q)], unknowns.assembler);
    const fluids = { mass, weightedMass, step: Float64Array.from(nodes, (node) => load[node]) };
    return (this.knownG = this.arena.own(interfaceSchur(fluids)));
  }

  exactInverse(kind: SchurKind): Operator {
    if (kind === 'G') return this.G;
    return this.arena.own(
      (kind === 'lumped M_nu' ? lumpedInverse : cholesky)(kind === 'M' ? this.mass : this.weightedMass),
    );
  }

  /**
   * The paper's inner solve: CG until the residual has fallen by 1e3. Beside the lumped matrix, G is about eps times too
   * small along the step. Without deflation CG then stops before it has seen that direction, and MINRES stalls.
   */
  iteratedInverse(kind: Exclude<SchurKind, 'lumped M_nu'>): Operator {
    const mass = kind === 'M' ? this.mass : this.weightedMass;
    const preconditioner = this.arena.own(lumpedInverse(mass));
    const [matrix, deflation] = kind === 'G' ? [this.G.matrix, [this.G.projectedStep]] : [mass, []];
    return innerSolve(cg, matrix, { preconditioner, deflation, tolerance: 1e-3 });
  }

  /** Iterations of MINRES until the residual has fallen by 1e6 in the preconditioner's norm, or Infinity past the limit. */
  minres(schur: Operator, maxIterations = 500): number {
    const preconditioner = blockDiagonal([this.parts.first, schur]);
    return this.count((b, x, options) =>
      minres(this.matrix, b, x, { ...options, preconditioner, maxIterations, norm: 'preconditioner' }),
    );
  }

  /** Steps of the inexact Uzawa method, until the Euclidean residual has fallen by 1e6. */
  uzawa(schur: Operator): number {
    const preconditioner = inexactUzawa({ ...this.parts, schur }, { symmetric: true });
    return this.count((b, x, options) =>
      richardson(this.matrix, b, x, { ...options, preconditioner, maxIterations: 50 }),
    );
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }

  /** With no force the solution is zero. A solve from a random start is one from zero for the start itself. */
  private count(solve: (b: Float64Array, x: Float64Array, options: object) => SolveReport): number {
    const { matrix, A, mass } = this;
    let state = 1;
    const start = new Float64Array(matrix.rows).map(() => (state = (state * 48271) % (2 ** 31 - 1)) / 2 ** 30 - 1);
    removeMean(mass, start.subarray(A.rows));
    const [b, x] = [start.slice(), new Float64Array(matrix.rows)];
    matrix.apply(start, b);
    const { converged, iterations } = solve(b, x, { tolerance: 1e-6, nullSpace: [hydrostatic(A.rows, mass.rows)] });
    if (!converged) return Infinity;
    const before = norm(b);
    matrix.accumulate(-1, x, b);
    this.worstResidual = Math.max(this.worstResidual, norm(b) / before);
    return iterations;
  }
}
