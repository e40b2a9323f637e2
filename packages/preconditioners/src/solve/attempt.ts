import { Arena } from '@oseen/kernels';
import { eigenpairs, type DeflatedOptions, type SolveStatus } from '@oseen/linalg';
import type { Recipe } from './recipes.js';
import { largestIn, misfitOf, type Misfit } from './residual.js';
import type { SparseSystem } from './system.js';

export interface Trial extends Misfit {
  readonly x: Float64Array;
  readonly iterations: number;
  /** How the iteration on the scaled system ended. */
  readonly status: SolveStatus;
}

/** A recipe whose set-up has been done. */
export class Attempt implements Disposable {
  readonly parts: DeflatedOptions;
  private readonly arena: Arena;

  constructor(
    private readonly system: SparseSystem,
    readonly recipe: Recipe,
    count = 0,
  ) {
    using arena = new Arena();
    const preconditioner = recipe.build(arena);
    const slow =
      count > 0 && system.matrix.rows > 0 && eigenpairs(system.matrix, { preconditioner, count, tolerance: 0.01 });
    this.parts = { preconditioner, deflation: slow ? slow.vectors : [] };
    this.arena = arena.move();
  }

  /**
   * Iterates on the scaled system, where no equation counts for little because of its units. Then it goes on for as
   * long as that brings the residual in the given units closer to the tolerance.
   */
  solve(given: Float64Array, tolerance: number): Trial {
    const { system, recipe } = this;
    const { matrix, rowScale, columnScale } = system;
    const unitOf = (x: Float64Array): number => 2 ** Math.min(1023, Math.floor(Math.log2(largestIn(x) || 1)));
    const givenUnit = unitOf(given);
    const weighted = given.map((value, i) => (value / givenUnit) * rowScale[i]);
    const unit = unitOf(weighted);
    using arena = new Arena();
    const [b, y] = [arena.copy(weighted.map((value) => value / unit)), arena.f64(matrix.rows)];

    for (let [goal, iterations, before] = [tolerance, 0, Infinity]; ;) {
      const limits = { tolerance: goal, maxIterations: recipe.maxIterations - iterations };
      const report = recipe.iterate(matrix, b, y, { ...this.parts, ...limits });
      iterations += report.iterations;
      const x = Float64Array.from(y, (value, i) => value * (unit * columnScale[i]) * givenUnit);
      // It is x that is judged, which may have overflowed or underflowed.
      const misfit = misfitOf(
        system,
        b,
        x.map((value, i) => value / givenUnit / (unit * columnScale[i])),
      );
      const { residual } = misfit;
      if (residual <= tolerance || !report.converged || !(residual < before / 2)) {
        return { ...misfit, x, iterations, status: report.status };
      }
      [goal, before] = [(report.residual * tolerance) / residual / 4, residual];
    }
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }
}
