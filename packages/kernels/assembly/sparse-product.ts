import { addProduct, f64At, i32At, laneSum, pairAt, setF64, setPair, shareStart, splatAt } from './memory';

// Each kernel computes y = a A x + b y, where b is 0 (y is not read) or 1. Vectors interleave their components.
// They do the first `rows` rows, or if `chosen` is not 0, as many rows from that list.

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
  task: i32, tasks: i32, rows: i32, chosen: usize, rowStart: usize, columnIndex: usize, values: usize,
  width: i32, a: f64, x: usize, b: i32, y: usize,
): void {
  for (let n = shareStart(task, tasks, rows), last = shareStart(task + 1, tasks, rows); n < last; n++) {
    const i = chosen ? i32At(chosen, n) : n;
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

/** Two values of type T, as f64. */
function twoAt<T>(address: usize): v128 {
  return sizeof<T>() === 8 ? v128.load(address) : f64x2.promote_low_f32x4(v128.load64_zero(address));
}

/** Each entry of the pattern is a dense `height` by `width` block of T, stored by rows. */
// prettier-ignore
function productOfBlocks<T>(
  task: i32, tasks: i32, rows: i32, chosen: usize, rowStart: usize, columnIndex: usize, values: usize,
  height: i32, width: i32, a: f64, x: usize, b: i32, y: usize,
): void {
  const size = sizeof<T>();
  for (let n = shareStart(task, tasks, rows), last = shareStart(task + 1, tasks, rows); n < last; n++) {
    const i = chosen ? i32At(chosen, n) : n;
    const start = i32At(rowStart, i);
    const end = i32At(rowStart, i + 1);
    let block = values + <usize>start * height * width * size;
    let xy = f64x2.splat(0);
    let z: f64 = 0;
    if (height === 3 && width === 1) {
      for (let k = start; k < end; k++, block += 3 * size) {
        const factor = splatAt(x, i32At(columnIndex, k));
        xy = addProduct(xy, factor, twoAt<T>(block));
        z += f64x2.extract_lane(factor, 0) * <f64>load<T>(block + 2 * size);
      }
      putPair(y, 3 * i, a, xy, b);
      put(y, 3 * i + 2, a * z, b);
    } else if (height === 1 && width === 3) {
      for (let k = start; k < end; k++, block += 3 * size) {
        const node = x + <usize>i32At(columnIndex, k) * 24;
        xy = addProduct(xy, twoAt<T>(block), v128.load(node));
        z += <f64>load<T>(block + 2 * size) * load<f64>(node, 16);
      }
      put(y, i, a * (laneSum(xy) + z), b);
    } else if (height === 3 && width === 3) {
      // prettier-ignore
      let second = xy, third = xy, z2 = z, z3 = z;
      for (let k = start; k < end; k++, block += 9 * size) {
        const node = x + <usize>i32At(columnIndex, k) * 24;
        const pair = v128.load(node);
        const last = load<f64>(node, 16);
        xy = addProduct(xy, twoAt<T>(block), pair);
        z += <f64>load<T>(block + 2 * size) * last;
        second = addProduct(second, twoAt<T>(block + 3 * size), pair);
        z2 += <f64>load<T>(block + 5 * size) * last;
        third = addProduct(third, twoAt<T>(block + 6 * size), pair);
        z3 += <f64>load<T>(block + 8 * size) * last;
      }
      put(y, 3 * i, a * (laneSum(xy) + z), b);
      put(y, 3 * i + 1, a * (laneSum(second) + z2), b);
      put(y, 3 * i + 2, a * (laneSum(third) + z3), b);
    } else {
      for (let r = 0; r < height; r++) {
        z = 0;
        for (let k = start; k < end; k++) {
          const row = values + <usize>((k * height + r) * width) * size;
          const node = width * i32At(columnIndex, k);
          for (let c = 0; c < width; c++) z += <f64>load<T>(row + c * size) * f64At(x, node + c);
        }
        put(y, height * i + r, a * z, b);
      }
    }
  }
}

// prettier-ignore
export function blockProduct(
  task: i32, tasks: i32, rows: i32, chosen: usize, rowStart: usize, columnIndex: usize, values: usize,
  height: i32, width: i32, a: f64, x: usize, b: i32, y: usize,
): void {
  productOfBlocks<f64>(task, tasks, rows, chosen, rowStart, columnIndex, values, height, width, a, x, b, y);
}

// prettier-ignore
export function singleBlockProduct(
  task: i32, tasks: i32, rows: i32, chosen: usize, rowStart: usize, columnIndex: usize, values: usize,
  height: i32, width: i32, a: f64, x: usize, b: i32, y: usize,
): void {
  productOfBlocks<f32>(task, tasks, rows, chosen, rowStart, columnIndex, values, height, width, a, x, b, y);
}
