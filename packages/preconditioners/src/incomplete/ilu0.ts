import { Arena, threadCount } from '@oseen/kernels';
import { loops, tasksFor } from '@oseen/kernels/internal';
import { norm, type Inverse, type SparseMatrix } from '@oseen/linalg';
import { checkShapes, checkSquare } from '@oseen/linalg/internal';
import { fillWithNoise } from '../noise.js';
import { diagonalScaling } from './diagonal-scaling.js';
import { splitRows, triangleOf } from './row-split.js';

/** The options of `ilu0`. */
export interface Ilu0Options {
  /**
   * Each diagonal entry that is not zero grows by this share of the summed magnitudes of the rest of its row, so 1
   * makes the row dominant. By default the smallest shift that gives stable factors is searched for.
   */
  readonly shift?: number;
}

/** The factors of `ilu0`, and what was done to keep them stable. */
export interface Ilu0 extends Inverse {
  /** The shift of the present factors. */
  readonly shift: number;
  /** How many pivots were nearly zero, and were moved away from it. */
  readonly modifiedPivots: number;
}

const SHIFTS = [0, 1 / 64, 1 / 32, 1 / 16, 1 / 8, 1 / 4, 1 / 2, 1];
/** The probe's residual that sound factors stay below. A shift causes up to about twice its size by itself. */
const soundResidual = (shift: number): number => 0.5 + 2 * shift;
/** Vectors are scaled to this size, which leaves single precision about 29 decades of room on either side. */
const VECTOR_SIZE = 2 ** 30;

/**
 * Incomplete LU without fill (Meijerink and van der Vorst, Math. Comp. 31, 1977), in single precision, for scalar,
 * shared and dense blocks of up to 4 rows. Order the matrix for a small bandwidth first: that makes the factors better,
 * and lets the threads that run now share the work. The result is linear to seven digits only, so GMRES should be
 * `flexible`.
 */
export function ilu0(matrix: SparseMatrix, options: Ilu0Options = {}): Ilu0 {
  checkInput(matrix, options);
  using arena = new Arena();
  const { pattern, block } = matrix;
  const [nodes, width] = [pattern.rows, block.rows];
  const kernels = block.shared ? loops.sharedIlu : loops.blockIlu;
  const entrySize = block.shared ? 1 : 4 * width;

  const split = splitRows(pattern, Math.min(threadCount(), tasksFor(matrix.values.length)));
  const [order, place, bounds] = [split.order, split.place, split.bounds].map((array) => arena.copy(array));
  const parts = bounds.length - 2;
  const stages = [[parts, bounds] as const, [1, bounds.subarray(parts)] as const];
  const [lower, upper] = ([-1, 1] as const).map((side) => {
    const { rowStart, columnIndex } = triangleOf(pattern, split, side);
    return [arena.copy(rowStart), arena.copy(columnIndex), arena.f32(columnIndex.length * entrySize)] as const;
  });
  const inversePivot = arena.f32(nodes * entrySize);
  const work = arena.f32(width === 1 ? nodes : 4 * nodes);
  const scale = arena.f64(block.shared ? nodes : matrix.rows);
  const findScale = diagonalScaling(matrix);
  let largestScale = 1;
  const [partials, gains] = [arena.f64(tasksFor(matrix.rows)), arena.f64(2)];
  const inverseGain = gains.subarray(1);

  function factorize(shift: number): void {
    using temporary = new Arena();
    const [scratch, moved] = [temporary.f32(parts * nodes * entrySize), temporary.f64(parts)];
    const factors = [...lower, ...upper, inversePivot, width] as const;
    const source = [nodes, pattern.rowStart, pattern.columnIndex, matrix.values, place] as const;
    for (const [tasks, rows] of stages) {
      kernels.factorize(tasks, rows, order, scale, ...factors, ...source, shift, scratch, moved);
    }
    Object.assign(inverse, { shift, modifiedPivots: moved.reduce((sum, count) => sum + count) });
  }

  function apply(x: Float64Array, y: Float64Array): void {
    checkShapes(inverse, x, y);
    // Nothing but kernels reads the vectors, so that `sideBySide` can hand the whole solve to another thread.
    loops.dot(partials.length, x.length, x, x, partials);
    loops.iluGains(1, partials.length, partials, VECTOR_SIZE / (largestScale || 1), gains);
    for (const [tasks, rows] of stages) kernels.forward(tasks, rows, order, scale, ...lower, width, gains, x, work);
    for (const [tasks, rows] of stages.toReversed()) {
      kernels.backward(tasks, rows, order, scale, ...upper, inversePivot, width, inverseGain, work, y);
    }
  }

  function refresh(): void {
    largestScale = findScale(scale);
    if (options.shift !== undefined) return factorize(options.shift);
    let best = { shift: 0, residual: Infinity };
    // A matrix changes little between refreshes, so the search starts just below the last shift.
    for (const shift of SHIFTS.slice(Math.max(0, SHIFTS.indexOf(inverse.shift) - 1))) {
      factorize(shift);
      const residual = probeResidual(matrix, inverse, scale);
      if (residual < best.residual) best = { shift, residual };
      if (residual < soundResidual(shift)) break;
    }
    if (best.shift !== inverse.shift) factorize(best.shift);
  }

  const dispose = (): void => owner[Symbol.dispose]();
  const { rows, columns } = matrix;
  const inverse: Ilu0 = { rows, columns, shift: 0, modifiedPivots: 0, apply, refresh, [Symbol.dispose]: dispose };
  refresh();
  const owner = arena.move();
  return inverse;
}

/** |S (b - A M b)| / |S b| for a noisy S b. Unstable triangular solves make it huge, even if no pivot is small. */
function probeResidual(matrix: SparseMatrix, inverse: Inverse, scale: Float64Array): number {
  using arena = new Arena();
  const [b, x] = [fillWithNoise(arena.uninitialized(matrix.rows)), arena.uninitialized(matrix.rows)];
  const [before, repeats] = [norm(b), b.length / scale.length];
  for (let i = 0, k = 0; k < b.length; i++) for (let c = 0; c < repeats; c++) b[k++] /= scale[i];
  inverse.apply(b, x);
  matrix.accumulate(-1, x, b);
  for (let i = 0, k = 0; k < b.length; i++) for (let c = 0; c < repeats; c++) b[k++] *= scale[i];
  return norm(b) / (before || 1);
}

function checkInput(matrix: SparseMatrix, { shift = 0 }: Ilu0Options): void {
  checkSquare(matrix);
  const { rows, columns } = matrix.block;
  if (rows !== columns || rows > 4) {
    throw new RangeError(`ILU(0) takes square blocks of up to 4 rows, not ${rows} by ${columns}. Convert with toCsr.`);
  }
  if (!(shift >= 0 && shift < Infinity)) throw new RangeError(`The shift must be zero or more, not ${shift}.`);
}
