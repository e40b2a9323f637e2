import { f64At, pairAt, setF64, setPair } from './memory';

// Single precision: four lanes hold the components of one node, or one column of a small block.

/**
 * Denormal numbers are very slow on many processors, and WebAssembly cannot turn them off. So entries of scaled
 * matrices and vectors are flushed to zero below these bounds, whose products are still normal.
 */
export const SMALLEST_ENTRY: f32 = 1e-15;
export const SMALLEST_VALUE: f32 = 1e-20;

export function flush(value: f32, bound: f32): f32 {
  return abs(value) < bound ? 0 : value;
}

export function flushQuad(quad: v128, bound: f32): v128 {
  return v128.andnot(quad, f32x4.lt(f32x4.abs(quad), f32x4.splat(bound)));
}

export function quadAt(array: usize, i: i32): v128 {
  return v128.load(array + ((<usize>i) << 4));
}

export function setQuad(array: usize, i: i32, quad: v128): void {
  v128.store(array + ((<usize>i) << 4), quad);
}

/** Entry i of an f32 array, in all lanes. */
export function singleSplatAt(array: usize, i: i32): v128 {
  return v128.load32_splat(array + ((<usize>i) << 2));
}

/** quad - a b, in four f32 lanes. */
export function subtractProduct(quad: v128, a: v128, b: v128): v128 {
  return f32x4.sub(quad, f32x4.mul(a, b));
}

/** The 2 to 4 components of a node of an f64 vector, times two pairs of factors. Spare lanes are zero. */
export function loadNode(x: usize, node: i32, width: i32, low: v128, high: v128): v128 {
  const first = node * width;
  const xy = f32x4.demote_f64x2_zero(f64x2.mul(low, pairAt(x, first)));
  if (width === 2) return xy;
  const rest = width === 3 ? f64x2(f64At(x, first + 2), 0) : pairAt(x, first + 2);
  return v128.shuffle<i64>(xy, f32x4.demote_f64x2_zero(f64x2.mul(high, rest)), 0, 2);
}

export function storeNode(y: usize, node: i32, width: i32, low: v128, high: v128, quad: v128): void {
  const first = node * width;
  setPair(y, first, f64x2.mul(low, f64x2.promote_low_f32x4(quad)));
  const rest = f64x2.mul(high, f64x2.promote_low_f32x4(v128.shuffle<i64>(quad, quad, 1, 1)));
  if (width === 3) setF64(y, first + 2, f64x2.extract_lane(rest, 0));
  if (width === 4) setPair(y, first + 2, rest);
}
