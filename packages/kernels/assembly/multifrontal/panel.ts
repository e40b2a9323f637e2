import { f64At, i32At, pairAt, setF64, setI32, setPair } from '../memory';
import { copyScaled, largestIn, subtractFour, subtractOne, swapEntries } from './columns';
import { exists, Front, Job, PANEL_WIDTH, Status } from './records';

// Both factorisations are left-looking within a panel, and leave the columns after it as they were.
// The matrix has been scaled so that its entries are of order one, which gives these bounds their meaning.
const NEGLIGIBLE_PIVOT = 1e-15;
const SUSPECT_GROWTH = 1e4;
/** The diagonal entry is the pivot if it is at least this part of the largest candidate: that saves an exchange. */
const DIAGONAL_PREFERENCE = 0.5;

export function choleskyPanel(job: Job): void {
  const front = job.front;
  const start = (job.panelStart = front.eliminated);
  const step = <usize>job.stride * 8;
  const end = min(start + PANEL_WIDTH, front.pivots);
  for (let p = start; p < end; p++) {
    const column = job.column(p);
    let j = start;
    for (; j + 4 <= p; j += 4) {
      const row = job.column(j) + 8 * p;
      // prettier-ignore
      subtractFour(
        column, p, front.size, job.column(j), step,
        load<f64>(row), load<f64>(row + step), load<f64>(row + 2 * step), load<f64>(row + 3 * step),
      );
    }
    for (; j < p; j++) subtractOne(column, p, front.size, job.column(j), f64At(job.column(j), p));
    const pivot = f64At(column, p);
    if (!(pivot > NEGLIGIBLE_PIVOT)) return breakDown(job, front.firstPivot + p);
    copyScaled(1 / sqrt(pivot), column, column, p, front.size);
  }
  front.eliminated = end;
}

/**
 * Threshold partial pivoting, as in Duff and Reid (1984): a pivot must lie in a fully summed row, and be at least
 * `threshold` times the largest entry of its column. A column that has none is put off, to the parent if need be.
 */
export function luPanel(job: Job, threshold: f64): void {
  const front = job.front;
  const size = front.size;
  const fullySummed = front.fullySummed;
  const start = (job.panelStart = front.eliminated);
  const trial = job.packedRows;
  if (start === 0)
    for (let i = 0; i < 2 * fullySummed; i++) setI32(front.origins, i, i < fullySummed ? i : i - fullySummed);

  for (let p = start; p < start + PANEL_WIDTH && hasCandidates(job);) {
    if (p === job.untriedEnd) {
      job.untriedEnd = fullySummed;
      job.sweepStart = p;
    }
    copyScaled(1, job.column(p), trial, start, size + 1);
    applyPanel(job, trial, start, p);
    const largest = largestIn(trial, p, size);
    if (!(largest > NEGLIGIBLE_PIVOT)) {
      if (max(largestIn(job.column(p), 0, p), largestIn(trial, start, p)) < SUSPECT_GROWTH) {
        return breakDown(job, columnOrigin(front, p));
      }
      // The column may have been lost to unstable elimination. The check of the finished factors will tell.
      setF64(trial, p, NEGLIGIBLE_PIVOT);
    }
    let row = p;
    if (abs(f64At(trial, p)) < max(threshold, DIAGONAL_PREFERENCE) * largest) {
      for (let i = p + 1; i < fullySummed; i++) if (abs(f64At(trial, i)) > abs(f64At(trial, row))) row = i;
    }
    if (abs(f64At(trial, row)) < threshold * largest) {
      swapColumns(job, p, --job.untriedEnd);
      continue;
    }
    if (row !== p) {
      swapRows(job, p, row);
      swapEntries(trial, p, row);
    }
    copyScaled(1, trial, job.column(p), start, p + 1);
    copyScaled(1 / f64At(trial, p), trial, job.column(p), p + 1, size);
    front.eliminated = ++p;
  }
}

/** Columns that were put off get another try whenever pivots have been found since. */
export function hasCandidates(job: Job): bool {
  const eliminated = job.front.eliminated;
  return eliminated < job.untriedEnd || (eliminated < job.front.fullySummed && eliminated > job.sweepStart);
}

/** Forward substitution with the unit lower columns from `start` to `end`. */
function applyPanel(job: Job, x: usize, start: i32, end: i32): void {
  const size = job.front.size;
  const step = <usize>job.stride * 8;
  let j = start;
  for (; j + 4 <= end; j += 4) {
    const l = job.column(j);
    const a = f64At(x, j);
    const b = f64At(x, j + 1) - a * f64At(l, j + 1);
    const c = f64At(x, j + 2) - a * f64At(l, j + 2) - b * f64At(l + step, j + 2);
    const d = f64At(x, j + 3) - a * f64At(l, j + 3) - b * f64At(l + step, j + 3) - c * f64At(l + 2 * step, j + 3);
    setF64(x, j + 1, b);
    setF64(x, j + 2, c);
    setF64(x, j + 3, d);
    subtractFour(x, j + 4, size, l, step, a, b, c, d);
  }
  for (; j < end; j++) subtractOne(x, j + 1, size, job.column(j), f64At(x, j));
}

function swapRows(job: Job, a: i32, b: i32): void {
  for (let j = 0, size = job.front.size; j < size; j++) swapEntries(job.column(j), a, b);
  swapOrigins(job.front, a, b);
}

function swapColumns(job: Job, a: i32, b: i32): void {
  const front = job.front;
  const left = job.column(a);
  const right = job.column(b);
  for (let i = 0; i < front.size; i += 2) {
    const kept = pairAt(left, i);
    setPair(left, i, pairAt(right, i));
    setPair(right, i, kept);
  }
  swapOrigins(front, front.fullySummed + a, front.fullySummed + b);
}

function swapOrigins(front: Front, a: i32, b: i32): void {
  const kept = i32At(front.origins, a);
  setI32(front.origins, a, i32At(front.origins, b));
  setI32(front.origins, b, kept);
}

/** The place in the elimination order of a fully summed column, traced back through the fronts that delayed it. */
function columnOrigin(front: Front, column: i32): i32 {
  const origin = i32At(front.origins, front.fullySummed + column);
  for (let child = front.firstChild; exists(child); child = child.nextSibling) {
    const offset = origin - child.delayedPlace;
    if (offset < child.delayedOut) return columnOrigin(child, child.eliminated + offset);
  }
  return front.firstPivot + origin - front.delayedIn;
}

function breakDown(job: Job, pivot: i32): void {
  job.status = Status.BrokeDown;
  job.detail = pivot;
}
