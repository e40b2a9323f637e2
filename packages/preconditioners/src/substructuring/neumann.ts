import { Arena } from '@oseen/kernels';
import { copy, lu, transpose } from '@oseen/linalg';
import type { DerivedMatrix, Inverse, Operator, SparseMatrix, SparseVector } from '@oseen/linalg';
import { derivedCsr, multiplyEntries, sideBySide, type SideBySide } from '@oseen/linalg/internal';
import type { InterfaceSystem } from './interface-system.js';
import type { Local } from './layout.js';

/**
 * Solves [S_i C^T; C 0] on one subdomain's interface, through the subdomain's whole matrix. Its interior bears no load.
 */
export class NeumannProblem implements Operator, Disposable {
  readonly rows: number;
  readonly columns: number;
  private constraints: readonly SparseVector[] = [];
  private factored?: { matrix: DerivedMatrix; inverse: Inverse; load: Float64Array; solution: Float64Array };
  private readonly arena = new Arena();

  constructor(
    private readonly local: Local,
    private readonly invert: (matrix: SparseMatrix) => Inverse = lu,
  ) {
    this.rows = this.columns = local.boundary.length;
  }

  /** Takes the subdomain's present values, and the rows of C. The analysis is kept while there are as many of them. */
  factor(constraints: readonly SparseVector[]): void {
    const before = constraints.length === this.constraints.length ? this.factored : undefined;
    this.constraints = constraints;
    if (before) return [before.matrix, before.inverse].forEach((part) => part.refresh());
    this[Symbol.dispose]();
    const { arena, local } = this;
    const size = local.matrix.rows + constraints.length;
    const matrix = arena.own(
      derivedCsr({
        rows: size,
        columns: size,
        forEachEntry: (visit) => {
          local.matrix.forEachEntry(visit);
          this.constraints.forEach(({ indices, values }, c) =>
            indices.forEach((place, k) => {
              visit(local.matrix.rows + c, place, values[k]);
              visit(place, local.matrix.rows + c, values[k]);
            }),
          );
        },
      }),
    );
    this.factored = {
      matrix,
      inverse: arena.own(this.invert(matrix)),
      load: arena.f64(size),
      solution: arena.f64(size),
    };
  }

  apply(x: Float64Array, y: Float64Array): void {
    const { inverse, load, solution } = this.parts;
    copy(x, load.subarray(0, this.rows));
    inverse.apply(load, solution);
    copy(solution.subarray(0, this.rows), y);
  }

  /**
   * For each constraint, the solution Phi that has the value 1 there and 0 in the others, with its multipliers. Those are
   * a column of -Phi^T S_i Phi. `adjoint` takes S_i^T.
   */
  basis(adjoint = false): { values: Float64Array; multipliers: Float64Array }[] {
    using arena = new Arena();
    const { matrix, solution } = this.parts;
    const inverse = adjoint ? arena.own(this.invert(arena.own(transpose(matrix)))) : this.parts.inverse;
    const [unit, first] = [arena.f64(matrix.rows), this.local.matrix.rows];
    return this.constraints.map((_, c) => {
      inverse.apply(unit.fill(0, first).fill(1, first + c, first + c + 1), solution);
      return { values: solution.slice(0, this.rows), multipliers: solution.slice(first) };
    });
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
    this.factored = undefined;
  }

  private get parts(): NonNullable<NeumannProblem['factored']> {
    if (!this.factored) throw new Error('There are no factors to solve with: they were disposed, or a refresh failed.');
    return this.factored;
  }
}

/** sum_i R_i^T W_i S_i^-1 W_i R_i, each inverse under its constraints. A pressure level bears no load, and is not kept. */
export class NeumannSum implements Operator, Disposable {
  readonly rows: number;
  readonly columns: number;
  readonly problems: readonly NeumannProblem[];
  private readonly solves: SideBySide;
  private readonly work: readonly Float64Array[];
  private readonly arena: Arena;

  constructor(private readonly S: InterfaceSystem) {
    using arena = new Arena();
    this.rows = this.columns = S.rows;
    this.problems = S.layout.locals.map((local) => arena.own(new NeumannProblem(local, S.options.local)));
    this.solves = arena.own(sideBySide(this.problems));
    this.work = [0, 1, 2].map(() => arena.f64(S.layout.boundaries));
    this.arena = arena.move();
  }

  factor(constraintsOf: (subdomain: number) => readonly SparseVector[]): void {
    const [weights] = this.work;
    this.solves.refresh();
    this.problems.forEach((problem, s) => problem.factor(constraintsOf(s)));
    weights.set(this.S.weights);
    for (const { level, boundaryStart } of this.S.layout.locals) if (level >= 0) weights[boundaryStart + level] = 0;
  }

  apply(x: Float64Array, y: Float64Array): void {
    const [weights, loads, solutions] = this.work;
    this.S.spread.apply(x, loads);
    multiplyEntries(weights, loads, loads);
    this.solves.apply(loads, solutions);
    multiplyEntries(weights, solutions, solutions);
    this.S.collect.apply(solutions, y);
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }
}
