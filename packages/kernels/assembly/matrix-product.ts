import { addF64, f64At, i32At, setF64, setI32, shareStart } from './memory';
import { sortIndices } from './sort';

// C = A D B for scalar CSR matrices, row by row (Gustavson, ACM TOMS 4, 1978). Each task has a dense row of scratch.

/**
 * start[i + 1] = the length of row i of C. A task lists its rows' columns in its own `room` entries of `lists`, and
 * leaves their number in needed[task]. If that comes near `room`, it has only counted, and the caller must try again.
 */
// prettier-ignore
export function productPattern(
  task: i32, tasks: i32, rows: i32, columns: i32, aStart: usize, aColumn: usize, bStart: usize, bColumn: usize,
  start: usize, room: i32, lists: usize, needed: usize, scratch: usize,
): void {
  const lastRowWith = scratch + ((<usize>task * <usize>columns) << 2);
  for (let j = 0; j < columns; j++) setI32(lastRowWith, j, -1);
  let total: f64 = 0;
  const lastRow = shareStart(task + 1, tasks, rows);
  for (let i = shareStart(task, tasks, rows); i < lastRow; i++) {
    const fits = total + columns < room;
    const found = lists + ((<usize>task * <usize>room + (fits ? <usize>total : 0)) << 2);
    let length = 0;
    for (let a = i32At(aStart, i), aEnd = i32At(aStart, i + 1); a < aEnd; a++) {
      const k = i32At(aColumn, a);
      for (let b = i32At(bStart, k), bEnd = i32At(bStart, k + 1); b < bEnd; b++) {
        // Writing every column and counting only the new ones avoids a branch that cannot be predicted.
        const j = i32At(bColumn, b);
        setI32(found, length, j);
        length += <i32>(i32At(lastRowWith, j) !== i);
        setI32(lastRowWith, j, i);
      }
    }
    if (fits) sortIndices(found, 0, length);
    setI32(start, i + 1, length);
    total += length;
  }
  setF64(needed, task, total);
}

/**
 * The values of C on its pattern, where the entries of A are rows of `inner` values, and those of B columns. D is the
 * identity unless `weighted`. The scratch starts and ends as zeros.
 */
// prettier-ignore
export function productValues(
  task: i32, tasks: i32, rows: i32, columns: i32, aStart: usize, aColumn: usize, aValues: usize,
  weighted: i32, diagonal: usize, bStart: usize, bColumn: usize, bValues: usize,
  inner: i32, start: usize, column: usize, values: usize, scratch: usize,
): void {
  const row = scratch + ((<usize>task * <usize>columns) << 3);
  const lastRow = shareStart(task + 1, tasks, rows);
  for (let i = shareStart(task, tasks, rows); i < lastRow; i++) {
    for (let a = i32At(aStart, i), aEnd = i32At(aStart, i + 1); a < aEnd; a++) {
      const k = i32At(aColumn, a);
      for (let c = 0; c < inner; c++) {
        const factor = f64At(aValues, a * inner + c) * (weighted ? f64At(diagonal, k * inner + c) : 1);
        for (let b = i32At(bStart, k), bEnd = i32At(bStart, k + 1); b < bEnd; b++) {
          addF64(row, i32At(bColumn, b), factor * f64At(bValues, b * inner + c));
        }
      }
    }
    for (let c = i32At(start, i), end = i32At(start, i + 1); c < end; c++) {
      const j = i32At(column, c);
      setF64(values, c, f64At(row, j));
      setF64(row, j, 0);
    }
  }
}
