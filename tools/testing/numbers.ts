/** A repeatable stream of numbers in (0, 1), from Lehmer's generator with multiplier 48271. */
export function seededRandom(seed: number): () => number {
  const modulus = 2 ** 31 - 1;
  let state = ((Math.imul(seed + 1, 0x9e3779b1) >>> 0) % (modulus - 1)) + 1;
  return () => (state = (state * 48271) % modulus) / modulus;
}

/** Repeatable entries in (-1, 1). */
export function randomVector(length: number, seed = 1): Float64Array {
  const random = seededRandom(seed);
  return Float64Array.from({ length }, () => 2 * random() - 1);
}

/** The largest difference between entries; NaN if either holds NaN or the lengths differ. */
export function maxDifference(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let largest = a.length === b.length ? 0 : NaN;
  for (let i = 0; i < a.length; i++) largest = Math.max(largest, Math.abs(a[i] - b[i]));
  return largest;
}

/** The convergence order between successive errors, when the mesh size or step falls by `ratio` each time. */
export function observedOrders(errors: readonly number[], ratio = 2): number[] {
  return errors.slice(1).map((error, level) => Math.log(errors[level] / error) / Math.log(ratio));
}
