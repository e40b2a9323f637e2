import { Arena } from '@oseen/kernels';
import { axpby, axpy, copy, norm, RecentSolutions, type Operator } from '@oseen/linalg';
import { multiplyEntries } from '@oseen/linalg/internal';
import { isCompleting, removeAlong } from './completing.js';
import type { Solvable } from './solver.js';

/** How many corrections are kept. More gain little. */
const DEPTH = 8;

/**
 * The first part of a correction, from those of the last solves in a series. A fit to them reaches further than an
 * extrapolation of high order, which would amplify what each solve left over.
 */
export class HeadStart implements Disposable {
  private readonly recent: RecentSolutions;

  /** Borrows its arguments. */
  constructor(
    private readonly equations: Solvable,
    private readonly weights: Float64Array,
  ) {
    this.recent = new RecentSolutions(weights, DEPTH, equations.unknowns.communicator);
  }

  /**
   * Adds that part to the `start` and takes it from the `residual`, if it leaves less. The result adds it to the rest
   * of the correction, once that is known, and remembers the sum. `arena` must last until then.
   */
  take(arena: Arena, inverse: Operator, residual: Float64Array, start: Float64Array): (rest: Float64Array) => void {
    const { matrix, unknowns } = this.equations;
    const [first, part] = [arena.copy(residual), arena.uninitialized(residual.length)];
    const remember = this.recent.guess(first, part);

    using temporary = new Arena();
    const [left, work] = [temporary.uninitialized(part.length), temporary.uninitialized(part.length)];
    if (isCompleting(inverse)) inverse.complete(first, part, left);
    else matrix.apply(part, left);
    axpby(1, first, -1, left);
    removeAlong(unknowns.blocked, left);
    const [before, after] = [first, left].map(
      (r) => (multiplyEntries(this.weights, r, work), norm(work, unknowns.communicator)),
    );
    if (after < before) {
      copy(left, residual);
      axpy(1, part, start);
    } else part.fill(0);

    return (rest) => {
      axpy(1, rest, part);
      copy(part, rest);
      remember();
    };
  }

  [Symbol.dispose](): void {
    this.recent[Symbol.dispose]();
  }
}
