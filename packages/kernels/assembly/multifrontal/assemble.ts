import { addF64, f64At, i32At, setI32 } from '../memory';
import { clear, copyScaled } from './columns';
import { exists, Front, Job, PANEL_WIDTH, panelEntries, placeInParent, roundUpToFour, Status } from './records';

/** Sizes the job's next front and sums it up, unless the job lacks the room for that. */
export function openFront(job: Job, values: usize, symmetric: bool, entryBytes: i32): void {
  const front = job.front;
  let delayed = 0;
  let stackTop = job.stackTop;
  for (let child = front.firstChild; exists(child); child = child.nextSibling) {
    child.delayedPlace = delayed;
    delayed += child.delayedOut;
    if (child.contribution >= job.stack && child.contribution < stackTop) stackTop = child.contribution;
  }
  const size = (front.size = delayed + front.pivots + front.border);
  // Tiles overhang by up to three rows and columns. An odd multiple of four keeps columns in different cache sets.
  const stride = roundUpToFour(size + 3) | 4;

  const originBytes = symmetric ? 0 : 8 * roundUpToFour(front.fullySummed);
  const vectorBytes = entryBytes * (roundUpToFour(size) + (symmetric ? 0 : roundUpToFour(front.fullySummed)));
  const panelBytes = <u64>panelEntries(size, front.fullySummed) * entryBytes * (symmetric ? 1 : 2);
  const squareBytes = <u64>stride * (size + 3 + 2 * PANEL_WIDTH) * 8;
  const stackBytes = symmetric ? <u64>front.border * (front.border + 1) * 4 : <u64>size * size * 8;
  if (lacks(job, Status.NeedsSquare, squareBytes, job.squareEnd - job.square)) return;
  if (lacks(job, Status.NeedsStack, stackBytes + 16, job.stackEnd - stackTop)) return;
  if (lacks(job, Status.NeedsStore, panelBytes + originBytes + vectorBytes, job.storeEnd - job.store)) return;

  job.stackTop = stackTop;
  job.stride = stride;
  job.untriedEnd = front.fullySummed;
  job.sweepStart = front.eliminated = 0;
  front.origins = job.store;
  front.vector = front.origins + originBytes;
  front.lower = front.vector + vectorBytes;

  for (let j = 0; j < size + 3; j++) clear(job.column(j), symmetric ? max(0, j - 3) & ~1 : 0, stride);
  for (let entry = front.entries; entry < front.entriesEnd; entry += 8) {
    const column = job.column(delayed + load<u16>(entry, 6));
    addF64(column, delayed + load<u16>(entry, 4), f64At(values, load<i32>(entry)));
  }
  for (let child = front.firstChild; exists(child); child = child.nextSibling)
    extendAdd(job, child, delayed, symmetric);
}

function lacks(job: Job, status: Status, needed: u64, free: usize): bool {
  if (needed <= <u64>free) return false;
  job.status = status;
  job.detail = <u32>min<u64>(needed, u32.MAX_VALUE);
  return true;
}

function extendAdd(job: Job, child: Front, delayedIn: i32, symmetric: bool): void {
  const places = job.packedRows;
  const delayed = child.delayedOut;
  const size = delayed + child.border;
  for (let i = 0; i < delayed; i++) setI32(places, i, child.delayedPlace + i);
  for (let i = delayed; i < size; i++) setI32(places, i, delayedIn + placeInParent(child, i - delayed));
  let source = child.contribution;
  for (let j = 0; j < size; j++) {
    const column = job.column(i32At(places, j));
    for (let i = symmetric ? j : 0; i < size; i++, source += 8) addF64(column, i32At(places, i), load<f64>(source));
  }
}

/** Moves the Schur complement of the open front to the stack: by columns, and only its lower half if symmetric. */
export function pushContribution(job: Job, symmetric: bool): void {
  const front = job.front;
  let top = (front.contribution = job.stackTop);
  for (let j = front.eliminated; j < front.size; j++) {
    const from = symmetric ? j : front.eliminated;
    copyScaled(1, job.column(j) + 8 * from, top, 0, front.size - from);
    top += 8 * (front.size - from);
  }
  job.stackTop = top;
}
