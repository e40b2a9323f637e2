export const meanOf = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0) / values.length;

/** The Euclidean distance from a constant: a scalar's size that does not depend on where its scale has its zero. */
export function spreadOf(values: Float64Array, center = meanOf(values)): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += (values[i] - center) ** 2;
  return Math.sqrt(sum);
}
