import { addProduct, f64At, pairAt, setF64 } from '../memory';
import { Job } from './records';

// The Schur complement of a panel, C -= L U, in 4 by 4 tiles that stay in registers. Both factors are packed
// first, in strips of four rows of L or four columns of U, as in Goto and van de Geijn (2008).

/** So many rows of a packed panel stay in the second-level cache. */
const ROW_BLOCK = 512;

/** Packs the rows of L that lie below the latest panel. */
export function packRows(job: Job): void {
  const front = job.front;
  const step = <usize>job.stride * 8;
  const width = front.eliminated - job.panelStart;
  let target = job.packedRows;
  for (let i = front.eliminated; i < front.size; i += 4) {
    let source = job.column(job.panelStart) + 8 * i;
    for (let k = 0; k < width; k++, source += step, target += 32) {
      v128.store(target, v128.load(source));
      v128.store(target, v128.load(source, 16), 16);
    }
  }
}

/** Updates the task's share of the columns after the latest panel: every `tasks`-th strip of four. */
export function updateColumns(task: i32, tasks: i32, job: Job, symmetric: bool): void {
  const first = job.front.eliminated;
  const rest = job.front.size - first;
  const width = first - job.panelStart;
  const step = <usize>job.stride * 8;
  const rows = job.packedRows;
  const columns = symmetric ? rows : job.packedColumns;
  for (let block = 0; block < rest; block += ROW_BLOCK) {
    const blockEnd = min(block + ROW_BLOCK, rest);
    const columnEnd = symmetric ? blockEnd : rest;
    for (let j = 4 * task; j < columnEnd; j += 4 * tasks) {
      const strip = columns + 8 * j * width;
      if (!symmetric && block === 0) solveStrip(job, first + j, strip);
      const i = symmetric ? max(block, j) : block;
      subtractProduct(job.column(first + j) + 8 * (first + i), step, blockEnd - i, rows + 8 * i * width, strip, width);
    }
  }
}

/** Four columns of U = L^-1 A in the panel's rows, both in place and packed into `strip`. */
function solveStrip(job: Job, j: i32, strip: usize): void {
  const start = job.panelStart;
  const step = <usize>job.stride * 8;
  const a = job.column(j);
  const b = a + step;
  const c = b + step;
  const d = c + step;
  for (let i = start, end = job.front.eliminated, row = strip; i < end; i++, row += 32) {
    let left = f64x2(f64At(a, i), f64At(b, i));
    let right = f64x2(f64At(c, i), f64At(d, i));
    for (let above = strip, l = job.column(start) + 8 * i; above < row; above += 32, l += step) {
      const multiplier = v128.load64_splat(l);
      left = f64x2.sub(left, f64x2.mul(multiplier, v128.load(above)));
      right = f64x2.sub(right, f64x2.mul(multiplier, v128.load(above, 16)));
    }
    v128.store(row, left);
    v128.store(row, right, 16);
    setF64(a, i, f64x2.extract_lane(left, 0));
    setF64(b, i, f64x2.extract_lane(left, 1));
    setF64(c, i, f64x2.extract_lane(right, 0));
    setF64(d, i, f64x2.extract_lane(right, 1));
  }
}

/** Takes the product of packed rows and one packed strip from `height` rows of four columns, `step` bytes apart. */
// prettier-ignore
function subtractProduct(target: usize, step: usize, height: i32, rows: usize, strip: usize, width: i32): void {
  const stripEnd = strip + 32 * width;
  for (const end = target + 8 * height; target < end; target += 32) {
    let a0 = f64x2.splat(0), a1 = a0, b0 = a0, b1 = a0, c0 = a0, c1 = a0, d0 = a0, d1 = a0;
    let u = strip;
    do {
      const top = v128.load(rows), bottom = v128.load(rows, 16);
      let factor = v128.load64_splat(u);
      a0 = addProduct(a0, top, factor); a1 = addProduct(a1, bottom, factor);
      factor = v128.load64_splat(u, 8);
      b0 = addProduct(b0, top, factor); b1 = addProduct(b1, bottom, factor);
      factor = v128.load64_splat(u, 16);
      c0 = addProduct(c0, top, factor); c1 = addProduct(c1, bottom, factor);
      factor = v128.load64_splat(u, 24);
      d0 = addProduct(d0, top, factor); d1 = addProduct(d1, bottom, factor);
      rows += 32;
      u += 32;
    } while (u < stripEnd);
    subtractFrom(target, a0, a1);
    subtractFrom(target + step, b0, b1);
    subtractFrom(target + 2 * step, c0, c1);
    subtractFrom(target + 3 * step, d0, d1);
  }
}

function subtractFrom(column: usize, top: v128, bottom: v128): void {
  v128.store(column, f64x2.sub(pairAt(column, 0), top));
  v128.store(column, f64x2.sub(v128.load(column, 16), bottom), 16);
}
