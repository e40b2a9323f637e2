/** Fills x with repeatable values in [-1, 1) that look random, as a probe that misses no mode of a matrix. */
export function fillWithNoise(x: Float64Array): Float64Array {
  for (let i = 0, state = 1; i < x.length; i++) {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    x[i] = state / 2 ** 31;
  }
  return x;
}
