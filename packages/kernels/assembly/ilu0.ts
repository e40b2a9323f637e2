import { addF64, f32At, f64At, i32At, setF32, setF64, splatAt } from './memory';
import {
  flush,
  flushQuad,
  loadNode,
  quadAt,
  setQuad,
  singleSplatAt,
  SMALLEST_ENTRY,
  SMALLEST_VALUE,
  storeNode,
  subtractProduct,
} from './single';

// ILU(0) of S A S in single precision, for a scalar matrix that acts on `width` components. Row i of the factors is row
// order[i] of A, and place undoes order. L has a unit diagonal; U's is stored apart, inverted. A task takes the rows
// from bounds[task] to bounds[task + 1], which must not be coupled to those of another task.

/** The scaled diagonal is 1, so a smaller pivot is mostly rounding error. */
export const SMALLEST_PIVOT: f32 = 1e-5;

/** A diagonal entry, grown by `shift` times the magnitudes beside it. A zero stays: its pivot's sign is not known. */
export function strengthened(diagonal: f32, shift: f64, beside: f32): f32 {
  return diagonal === 0 ? 0 : diagonal + copysign(<f32>shift * beside, diagonal);
}

// prettier-ignore
export function iluFactorise(
  task: i32, tasks: i32, bounds: usize, order: usize, scale: usize,
  lowerStart: usize, lowerColumn: usize, lower: usize, upperStart: usize, upperColumn: usize, upper: usize,
  inversePivot: usize, width: i32, rows: i32, rowStart: usize, columnIndex: usize, values: usize, place: usize,
  shift: f64, scratch: usize, moved: usize,
): void {
  const row = scratch + ((<usize>task * <usize>rows) << 2);
  for (let i = i32At(bounds, task), last = i32At(bounds, task + 1); i < last; i++) {
    const source = i32At(order, i);
    const rowScale = f64At(scale, source);
    let sum: f32 = 0;
    setF32(row, i, 0);
    for (let k = i32At(rowStart, source), end = i32At(rowStart, source + 1); k < end; k++) {
      const j = i32At(columnIndex, k);
      const entry = flush(<f32>(rowScale * f64At(values, k) * f64At(scale, j)), SMALLEST_ENTRY);
      setF32(row, i32At(place, j), entry);
      sum += abs(entry);
    }
    setF32(row, i, strengthened(f32At(row, i), shift, sum - abs(f32At(row, i))));

    // Fill lands outside the pattern, where nothing reads it. That is cheaper than testing each update.
    for (let l = i32At(lowerStart, i), lowerEnd = i32At(lowerStart, i + 1); l < lowerEnd; l++) {
      const k = i32At(lowerColumn, l);
      const multiplier = flush(f32At(row, k) * f32At(inversePivot, k), SMALLEST_ENTRY);
      setF32(lower, l, multiplier);
      for (let u = i32At(upperStart, k), end = i32At(upperStart, k + 1); u < end; u++) {
        const j = i32At(upperColumn, u);
        setF32(row, j, f32At(row, j) - multiplier * f32At(upper, u));
      }
    }
    for (let u = i32At(upperStart, i), end = i32At(upperStart, i + 1); u < end; u++) {
      setF32(upper, u, flush(f32At(row, i32At(upperColumn, u)), SMALLEST_ENTRY));
    }
    const pivot = f32At(row, i);
    if (abs(pivot) < SMALLEST_PIVOT) addF64(moved, task, 1);
    setF32(inversePivot, i, 1 / copysign(max(abs(pivot), SMALLEST_PIVOT), pivot));
  }
}

/** gains = (g, 1 / g) for the g that scales a vector to `size`, given the partial sums of its square. */
export function iluGains(_task: i32, _tasks: i32, count: i32, partials: usize, size: f64, gains: usize): void {
  let square: f64 = 0;
  for (let k = 0; k < count; k++) square += f64At(partials, k);
  const gain = square > 0 ? size / sqrt(square) : 1;
  setF64(gains, 0, gain);
  setF64(gains, 1, 1 / gain);
}

/** work = L^-1 (gain S x). It has one f32 per node for one component, and else four. */
// prettier-ignore
export function iluForward(
  task: i32, tasks: i32, bounds: usize, order: usize, scale: usize, start: usize, column: usize, lower: usize,
  width: i32, gainAt: usize, x: usize, work: usize,
): void {
  const gain = f64At(gainAt, 0);
  for (let i = i32At(bounds, task), last = i32At(bounds, task + 1); i < last; i++) {
    const node = i32At(order, i);
    const end = i32At(start, i + 1);
    let k = i32At(start, i);
    if (width === 1) {
      let sum = <f32>(gain * f64At(scale, node) * f64At(x, node));
      for (; k < end; k++) sum -= f32At(lower, k) * f32At(work, i32At(column, k));
      setF32(work, i, flush(sum, SMALLEST_VALUE));
    } else {
      const factor = f64x2.splat(gain * f64At(scale, node));
      let even = inline.always(loadNode(x, node, width, factor, factor));
      let odd = f32x4.splat(0);
      for (; k + 1 < end; k += 2) {
        even = subtractProduct(even, singleSplatAt(lower, k), quadAt(work, i32At(column, k)));
        odd = subtractProduct(odd, singleSplatAt(lower, k + 1), quadAt(work, i32At(column, k + 1)));
      }
      if (k < end) even = subtractProduct(even, singleSplatAt(lower, k), quadAt(work, i32At(column, k)));
      setQuad(work, i, flushQuad(f32x4.add(even, odd), SMALLEST_VALUE));
    }
  }
}

/** work = U^-1 work, and y = gain S work. */
// prettier-ignore
export function iluBackward(
  task: i32, tasks: i32, bounds: usize, order: usize, scale: usize, start: usize, column: usize, upper: usize,
  inversePivot: usize, width: i32, gainAt: usize, work: usize, y: usize,
): void {
  const gain = f64At(gainAt, 0);
  for (let i = i32At(bounds, task + 1) - 1, first = i32At(bounds, task); i >= first; i--) {
    const node = i32At(order, i);
    const begin = i32At(start, i);
    let k = i32At(start, i + 1) - 1;
    if (width === 1) {
      let sum = f32At(work, i);
      for (; k >= begin; k--) sum -= f32At(upper, k) * f32At(work, i32At(column, k));
      const value = flush(sum * f32At(inversePivot, i), SMALLEST_VALUE);
      setF32(work, i, value);
      setF64(y, node, gain * f64At(scale, node) * <f64>value);
    } else {
      let even = quadAt(work, i);
      let odd = f32x4.splat(0);
      for (; k > begin; k -= 2) {
        even = subtractProduct(even, singleSplatAt(upper, k), quadAt(work, i32At(column, k)));
        odd = subtractProduct(odd, singleSplatAt(upper, k - 1), quadAt(work, i32At(column, k - 1)));
      }
      if (k === begin) even = subtractProduct(even, singleSplatAt(upper, k), quadAt(work, i32At(column, k)));
      const value = flushQuad(f32x4.mul(f32x4.add(even, odd), singleSplatAt(inversePivot, i)), SMALLEST_VALUE);
      const factor = f64x2.mul(f64x2.splat(gain), splatAt(scale, node));
      setQuad(work, i, value);
      inline.always(storeNode(y, node, width, factor, factor, value));
    }
  }
}
