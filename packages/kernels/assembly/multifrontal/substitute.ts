import { panelEntries, roundUpToFour } from './records';

// Triangular solves with the panels that store.ts lays out, in the precision T. Each reads them in one stream.

export function at<T>(array: usize, i: i32): T {
  return load<T>(array + <usize>i * sizeof<T>());
}

export function put<T>(array: usize, i: i32, value: T): void {
  store<T>(array + <usize>i * sizeof<T>(), value);
}

function addProduct<T>(sum: v128, a: v128, b: v128): v128 {
  return v128.add<T>(sum, v128.mul<T>(a, b));
}

function laneSum<T>(lanes: v128): T {
  if (sizeof<T>() === 8) return <T>(f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1));
  const halves = f32x4.add(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 2, 3));
  return <T>(f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1));
}

/** x = L^-1 x, where L is the identity after its first `columns` columns. */
// prettier-ignore
export function substituteForward<T extends number>(l: usize, size: i32, columns: i32, x: usize): void {
  const end = x + roundUpToFour(size) * sizeof<T>();
  for (const last = x + columns * sizeof<T>(); x < last;) {
    const a = <T>(at<T>(x, 0) * at<T>(l, 0));
    const b = <T>((at<T>(x, 1) - a * at<T>(l, 1)) * at<T>(l, 5));
    const c = <T>((at<T>(x, 2) - a * at<T>(l, 2) - b * at<T>(l, 6)) * at<T>(l, 10));
    const d = <T>((at<T>(x, 3) - a * at<T>(l, 3) - b * at<T>(l, 7) - c * at<T>(l, 11)) * at<T>(l, 15));
    put<T>(x, 0, a); put<T>(x, 1, b); put<T>(x, 2, c); put<T>(x, 3, d);
    x += 4 * sizeof<T>();
    l += 16 * sizeof<T>();
    const aa = v128.splat<T>(a), bb = v128.splat<T>(b), cc = v128.splat<T>(c), dd = v128.splat<T>(d);
    for (let row = x; row < end; row += 16, l += 64) {
      const left = addProduct<T>(v128.mul<T>(aa, v128.load(l)), bb, v128.load(l, 16));
      const right = addProduct<T>(v128.mul<T>(cc, v128.load(l, 32)), dd, v128.load(l, 48));
      v128.store(row, v128.sub<T>(v128.load(row), v128.add<T>(left, right)));
    }
  }
}

/** x = L^-T x, for the same L. */
// prettier-ignore
export function substituteBackward<T extends number>(panels: usize, size: i32, columns: i32, x: usize): void {
  const end = x + roundUpToFour(size) * sizeof<T>();
  let l = panels + panelEntries(size, columns) * sizeof<T>();
  for (let y = x + roundUpToFour(columns) * sizeof<T>(); y > x;) {
    let aa = f64x2.splat(0), bb = aa, cc = aa, dd = aa;
    for (let row = end; row > y;) {
      row -= 16;
      l -= 64;
      const known = v128.load(row);
      aa = addProduct<T>(aa, known, v128.load(l));
      bb = addProduct<T>(bb, known, v128.load(l, 16));
      cc = addProduct<T>(cc, known, v128.load(l, 32));
      dd = addProduct<T>(dd, known, v128.load(l, 48));
    }
    y -= 4 * sizeof<T>();
    l -= 16 * sizeof<T>();
    const d = <T>((at<T>(y, 3) - laneSum<T>(dd)) * at<T>(l, 15));
    const c = <T>((at<T>(y, 2) - laneSum<T>(cc) - d * at<T>(l, 11)) * at<T>(l, 10));
    const b = <T>((at<T>(y, 1) - laneSum<T>(bb) - d * at<T>(l, 7) - c * at<T>(l, 6)) * at<T>(l, 5));
    const a = <T>((at<T>(y, 0) - laneSum<T>(aa) - d * at<T>(l, 3) - c * at<T>(l, 2) - b * at<T>(l, 1)) * at<T>(l, 0));
    put<T>(y, 0, a); put<T>(y, 1, b); put<T>(y, 2, c); put<T>(y, 3, d);
  }
}
