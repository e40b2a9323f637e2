import { Arena } from '@oseen/kernels';
import { axpby, axpy, type Matrix, type Operator } from '@oseen/linalg';
import { checkShapes } from '@oseen/linalg/internal';

/** Damps the rough part of the error in A x = b. If `after` is the adjoint of `before`, the cycle is symmetric. */
export interface Smoother {
  /** Smooths from a start of zero. x holds anything at first. */
  before(b: Float64Array, x: Float64Array): void;
  /** Smooths the given x. */
  after(b: Float64Array, x: Float64Array): void;
}

/** One grid, and its link to the next coarser one. None of its parts needs to have entries. */
export interface MultigridLevel {
  readonly operator: Operator;
  readonly smoother: Smoother;
  /** Takes a residual to the coarser grid. */
  readonly restriction: Operator;
  /** Brings a correction from the coarser grid. One that can `accumulate` saves a pass. */
  readonly prolongation: Operator | Matrix;
}

/** The options of `multigrid`. */
export interface CycleOptions {
  /** The solver on the grid below the last level. */
  readonly coarsest: Operator;
  /** A W-cycle visits each coarser level twice as often as the one above it. Default 'V'. */
  readonly cycle?: 'V' | 'W';
}

/** One multigrid cycle from zero, over borrowed levels that are listed from the finest. It owns its work vectors. */
export function multigrid(
  levels: readonly MultigridLevel[],
  { coarsest, cycle = 'V' }: CycleOptions,
): Operator & Disposable {
  const sizes = [...levels.map(({ operator }) => operator.rows), coarsest.rows];
  levels.forEach((level, l) => checkLevel(level, l, sizes[l], sizes[l + 1]));
  using arena = new Arena();
  const vectors = levels.map((_, l) => {
    const twice = cycle === 'W' && l + 1 < levels.length;
    const [r, coarseB, coarseX] = [sizes[l], sizes[l + 1], sizes[l + 1]].map((size) => arena.uninitialized(size));
    return { r, coarseB, coarseX, second: twice ? arena.uninitialized(sizes[l + 1]) : undefined };
  });

  function visit(l: number, b: Float64Array, x: Float64Array): void {
    if (l === levels.length) return coarsest.apply(b, x);
    const { operator, smoother, restriction, prolongation } = levels[l];
    const { r, coarseB, coarseX, second } = vectors[l];
    smoother.before(b, x);
    operator.apply(x, r);
    axpby(1, b, -1, r);
    restriction.apply(r, coarseB);
    visit(l + 1, coarseB, coarseX);
    if (second) {
      levels[l + 1].operator.apply(coarseX, second);
      axpy(-1, second, coarseB);
      visit(l + 1, coarseB, second);
      axpy(1, second, coarseX);
    }
    if ('accumulate' in prolongation) {
      prolongation.accumulate(1, coarseX, x);
    } else {
      prolongation.apply(coarseX, r);
      axpy(1, r, x);
    }
    smoother.after(b, x);
  }

  const owner = arena.move();
  const inverse: Operator & Disposable = {
    rows: sizes[0],
    columns: sizes[0],
    apply(b, x) {
      checkShapes(inverse, b, x);
      visit(0, b, x);
    },
    [Symbol.dispose]: () => owner[Symbol.dispose](),
  };
  return inverse;
}

function checkLevel(level: MultigridLevel, l: number, fine: number, coarse: number): void {
  const shapes = [
    ['operator', fine, fine],
    ['restriction', coarse, fine],
    ['prolongation', fine, coarse],
  ] as const;
  for (const [part, rows, columns] of shapes) {
    const found = level[part];
    if (found.rows === rows && found.columns === columns) continue;
    throw new RangeError(`The ${part} of level ${l} is ${found.rows} by ${found.columns}, not ${rows} by ${columns}.`);
  }
}
