import type { Halo } from '@oseen/linalg';

export const meanOf = (values: Float64Array, halo: Halo): number => halo.total(values) / halo.count();

/** The Euclidean distance from a constant: a scalar's size that does not depend on where its scale has its zero. */
export function spreadOf(values: Float64Array, halo: Halo, center = meanOf(values, halo)): number {
  const squares = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) squares[i] = (values[i] - center) ** 2;
  return Math.sqrt(halo.total(squares));
}
