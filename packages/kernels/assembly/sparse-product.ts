import { addProduct, f64At, i32At, laneSum, pairAt, setF64, setPair, shareStart, splatAt } from './memory';

// Each kernel computes y = a A x + b y, where b is 0 (y is not read) or 1. Vectors interleave their components.

function put(y: usize, i: i32, value: f64, b: i32): void {
  setF64(y, i, b ? f64At(y, i) + value : value);
}

function putPair(y: usize, i: i32, a: f64, sum: v128, b: i32): void {
  const value = f64x2.mul(f64x2.splat(a), sum);
  setPair(y, i, b ? f64x2.add(pairAt(y, i), value) : value);
}

/** One scalar matrix acts on each of `width` components. */
// prettier-ignore
export function sharedProduct(
  task: i32, tasks: i32, rows: i32, rowStart: usize, columnIndex: usize, values: usize,
  width: i32, a: f64, x: usize, b: i32, y: usize,
): void {
  const lastRow = shareStart(task + 1, tasks, rows);
  for (let i = shareStart(task, tasks, rows); i < lastRow; i++) {
    const start = i32At(rowStart, i);
    const end = i32At(rowStart, i + 1);
    if (width === 3) {
      let xy = f64x2.splat(0);
      let z: f64 = 0;
      for (let k = start; k < end; k++) {
        const entry = splatAt(values, k);
        const node = x + <usize>i32At(columnIndex, k) * 24;
        xy = addProduct(xy, entry, v128.load(node));
        z += f64x2.extract_lane(entry, 0) * load<f64>(node, 16);
      }
      putPair(y, 3 * i, a, xy, b);
      put(y, 3 * i + 2, a * z, b);
    } else if (width === 2) {
      let xy = f64x2.splat(0);
      for (let k = start; k < end; k++) xy = addProduct(xy, splatAt(values, k), pairAt(x, 2 * i32At(columnIndex, k)));
      putPair(y, 2 * i, a, xy, b);
    } else if (width === 1) {
      let sum: f64 = 0;
      for (let k = start; k < end; k++) sum += f64At(values, k) * f64At(x, i32At(columnIndex, k));
      put(y, i, a * sum, b);
    } else {
      for (let c = 0; c < width; c++) {
        let sum: f64 = 0;
        for (let k = start; k < end; k++) sum += f64At(values, k) * f64At(x, width * i32At(columnIndex, k) + c);
        put(y, width * i + c, a * sum, b);
      }
    }
  }
}

/** Each entry of the pattern is a dense `height` by `width` block, stored by rows. */
// prettier-ignore
export function blockProduct(
  task: i32, tasks: i32, rows: i32, rowStart: usize, columnIndex: usize, values: usize,
  height: i32, width: i32, a: f64, x: usize, b: i32, y: usize,
): void {
  const lastRow = shareStart(task + 1, tasks, rows);
  for (let i = shareStart(task, tasks, rows); i < lastRow; i++) {
    const start = i32At(rowStart, i);
    const end = i32At(rowStart, i + 1);
    if (height === 3 && width === 1) {
      let xy = f64x2.splat(0);
      let z: f64 = 0;
      for (let k = start; k < end; k++) {
        const factor = splatAt(x, i32At(columnIndex, k));
        const block = values + <usize>k * 24;
        xy = addProduct(xy, factor, v128.load(block));
        z += f64x2.extract_lane(factor, 0) * load<f64>(block, 16);
      }
      putPair(y, 3 * i, a, xy, b);
      put(y, 3 * i + 2, a * z, b);
      continue;
    }
    for (let r = 0; r < height; r++) {
      let xy = f64x2.splat(0);
      let rest: f64 = 0;
      if (width === 3) {
        for (let k = start; k < end; k++) {
          const row = values + <usize>(k * height + r) * 24;
          const node = x + <usize>i32At(columnIndex, k) * 24;
          xy = addProduct(xy, v128.load(row), v128.load(node));
          rest += load<f64>(row, 16) * load<f64>(node, 16);
        }
      } else {
        for (let k = start; k < end; k++) {
          const node = width * i32At(columnIndex, k);
          for (let c = 0; c < width; c++) rest += f64At(values, (k * height + r) * width + c) * f64At(x, node + c);
        }
      }
      put(y, height * i + r, a * (laneSum(xy) + rest), b);
    }
  }
}
