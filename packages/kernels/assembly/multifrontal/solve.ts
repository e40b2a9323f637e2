import { f64At, i32At, setF64 } from '../memory';
import { exists, Front, panelEntries, roundUpToFour } from './records';
import { at, put, substituteBackward, substituteForward } from './substitute';

// Each front solves on a vector of its own, which it sums from its children's or takes from its parent's.
// So threads never write to the same place, and the order of every sum is fixed by the tree.

/** Solves L y = unit scale b on each task's list of fronts, children first. `order` is the rows' elimination order. */
// prettier-ignore
export function solveForward(
  task: i32, _tasks: i32, listStart: usize, fronts: usize, symmetric: bool, entryBytes: i32,
  order: usize, scale: usize, unit: f64, b: usize,
): void {
  for (let k = i32At(listStart, task); k < i32At(listStart, task + 1); k++) {
    if (entryBytes === 4) forward<f32>(at<Front>(fronts, k), symmetric, order, scale, unit, b);
    else forward<f64>(at<Front>(fronts, k), symmetric, order, scale, unit, b);
  }
}

/** x = unit scale U^-1 y on the same lists, parents first. `order` is the columns' elimination order. */
// prettier-ignore
export function solveBackward(
  task: i32, _tasks: i32, listStart: usize, fronts: usize, symmetric: bool, entryBytes: i32,
  order: usize, scale: usize, unit: f64, x: usize,
): void {
  for (let k = i32At(listStart, task + 1) - 1; k >= i32At(listStart, task); k--) {
    if (entryBytes === 4) backward<f32>(at<Front>(fronts, k), symmetric, order, scale, unit, x);
    else backward<f64>(at<Front>(fronts, k), symmetric, order, scale, unit, x);
  }
}

function forward<T extends number>(
  front: Front,
  symmetric: bool,
  order: usize,
  scale: usize,
  unit: f64,
  b: usize,
): void {
  const y = front.vector;
  const spare = y + roundUpToFour(front.size) * sizeof<T>();
  const own = y + front.delayedIn * sizeof<T>();
  for (let row = y; row < spare; row += 16) v128.store(row, f64x2.splat(0));
  for (let i = 0, k = front.firstPivot, pivots = front.pivots; i < pivots; i++, k++) {
    put<T>(own, i, <T>(f64At(b, i32At(order, k)) * f64At(scale, k) * unit));
  }
  for (let child = front.firstChild; exists(child); child = child.nextSibling) {
    const delayed = child.vector + child.eliminated * sizeof<T>();
    for (let i = 0; i < child.delayedOut; i++) put<T>(y, child.delayedPlace + i, at<T>(delayed, i));
    const border = child.vector + child.fullySummed * sizeof<T>();
    for (let i = 0, places = child.placesInParent, count = child.border; i < count; i++) {
      const place = <i32>at<u16>(places, i);
      put<T>(own, place, <T>(at<T>(own, place) + at<T>(border, i)));
    }
  }
  if (!symmetric) {
    for (let i = 0; i < front.fullySummed; i++) put<T>(spare, i, at<T>(y, i32At(front.origins, i)));
    for (let i = 0; i < front.fullySummed; i++) put<T>(y, i, at<T>(spare, i));
  }
  substituteForward<T>(front.lower, front.size, front.eliminated, y);
}

function backward<T extends number>(
  front: Front,
  symmetric: bool,
  order: usize,
  scale: usize,
  unit: f64,
  x: usize,
): void {
  const y = front.vector;
  const fullySummed = front.fullySummed;
  const parent = front.parent;
  if (exists(parent)) {
    for (let i = 0; i < front.delayedOut; i++)
      put<T>(y, front.eliminated + i, at<T>(parent.vector, front.delayedPlace + i));
    const known = parent.vector + parent.delayedIn * sizeof<T>();
    const border = y + fullySummed * sizeof<T>();
    for (let i = 0, places = front.placesInParent, count = front.border; i < count; i++) {
      put<T>(border, i, at<T>(known, at<u16>(places, i)));
    }
  }
  const upper = front.lower + (symmetric ? 0 : panelEntries(front.size, front.eliminated) * sizeof<T>());
  substituteBackward<T>(upper, front.size, front.eliminated, y);
  if (!symmetric) {
    const spare = y + roundUpToFour(front.size) * sizeof<T>();
    for (let i = 0; i < fullySummed; i++) put<T>(spare, i, at<T>(y, i));
    for (let i = 0; i < fullySummed; i++) put<T>(y, i32At(front.origins, fullySummed + i), at<T>(spare, i));
  }
  const own = y + front.delayedIn * sizeof<T>();
  for (let i = 0, k = front.firstPivot, pivots = front.pivots; i < pivots; i++, k++) {
    setF64(x, i32At(order, k), <f64>at<T>(own, i) * f64At(scale, k) * unit);
  }
}
