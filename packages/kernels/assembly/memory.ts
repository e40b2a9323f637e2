// Indexed access to arrays that are given by their address. The compiler inlines all of these.

export function f64At(array: usize, i: i32): f64 {
  return load<f64>(array + ((<usize>i) << 3));
}

export function setF64(array: usize, i: i32, value: f64): void {
  store<f64>(array + ((<usize>i) << 3), value);
}

export function addF64(array: usize, i: i32, value: f64): void {
  setF64(array, i, f64At(array, i) + value);
}

export function f32At(array: usize, i: i32): f32 {
  return load<f32>(array + ((<usize>i) << 2));
}

export function setF32(array: usize, i: i32, value: f32): void {
  store<f32>(array + ((<usize>i) << 2), value);
}

export function i32At(array: usize, i: i32): i32 {
  return load<i32>(array + ((<usize>i) << 2));
}

export function setI32(array: usize, i: i32, value: i32): void {
  store<i32>(array + ((<usize>i) << 2), value);
}

/** Entries i and i + 1 of an f64 array. */
export function pairAt(array: usize, i: i32): v128 {
  return v128.load(array + ((<usize>i) << 3));
}

export function setPair(array: usize, i: i32, value: v128): void {
  v128.store(array + ((<usize>i) << 3), value);
}

/** Entry i of an f64 array, in both lanes. */
export function splatAt(array: usize, i: i32): v128 {
  return v128.load64_splat(array + ((<usize>i) << 3));
}

/** sum + a b, in two f64 lanes. */
export function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

export function laneSum(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** x . y over the entries from `start` to `end - 1`. */
export function rangeDot(start: i32, end: i32, x: usize, y: usize): f64 {
  let even = f64x2.splat(0);
  let odd = even;
  let i = start;
  for (; i + 3 < end; i += 4) {
    even = addProduct(even, pairAt(x, i), pairAt(y, i));
    odd = addProduct(odd, pairAt(x, i + 2), pairAt(y, i + 2));
  }
  let sum = laneSum(f64x2.add(even, odd));
  for (; i < end; i++) sum += f64At(x, i) * f64At(y, i);
  return sum;
}

/** Where a task's share of n items begins; it ends where the next task's begins. */
export function shareStart(task: i32, tasks: i32, n: i32): i32 {
  return <i32>((<i64>n * <i64>task) / <i64>tasks);
}
