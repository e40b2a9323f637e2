import { flushQuad, SMALLEST_ENTRY } from '../single';
import { Job } from './records';

// L and the transpose of U are kept alike, so that one pair of loops solves with Cholesky and LU factors.
// A panel is four columns: a 4 by 4 diagonal block, by columns and with reciprocals on its diagonal, and then the rows
// below it, one SIMD vector of each column in turn. Columns of the identity fill up the last panel.

/** Appends the factors of the open front to the job's store, in the precision T. */
export function storeFactors<T>(job: Job, symmetric: bool): void {
  const step = <usize>job.stride * 8;
  job.store = storePanels<T>(job, job.front.lower, 8, step, !symmetric);
  if (!symmetric) job.store = storePanels<T>(job, job.store, step, 8, false);
}

/** Entry (i, j) of the factor lies i rowStep + j columnStep bytes into the square. Returns the end of the panels. */
function storePanels<T>(job: Job, target: usize, rowStep: usize, columnStep: usize, unitDiagonal: bool): usize {
  const lanes: i32 = 16 / sizeof<T>();
  const size = job.front.size;
  for (let j = 0; j < job.front.eliminated; j += 4) {
    const width = min(4, job.front.eliminated - j);
    const corner = job.square + j * (rowStep + columnStep);
    for (let c = 0; c < 4; c++) {
      for (let r = 0; r < 4; r++, target += sizeof<T>()) {
        let value = c < width && r >= c ? load<f64>(corner + r * rowStep + c * columnStep) : 0;
        if (r === c) value = c < width && !unitDiagonal ? 1 / value : 1;
        store<T>(target, <T>value);
      }
    }
    for (let i = 4, end = (size - j + 3) & ~3; i < end; i += lanes) {
      for (let c = 0, source = corner + i * rowStep; c < 4; c++, source += columnStep, target += 16) {
        v128.store(target, c < width ? vectorAt<T>(source, rowStep) : f64x2.splat(0));
      }
    }
  }
  return target;
}

function vectorAt<T>(source: usize, step: usize): v128 {
  const low = f64x2(load<f64>(source), load<f64>(source + step));
  if (sizeof<T>() === 8) return low;
  const high = f64x2(load<f64>(source + 2 * step), load<f64>(source + 3 * step));
  const rounded = v128.shuffle<f32>(f32x4.demote_f64x2_zero(low), f32x4.demote_f64x2_zero(high), 0, 1, 4, 5);
  return flushQuad(rounded, SMALLEST_ENTRY);
}
