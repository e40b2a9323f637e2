/** Coordinates this near a side of the square, as a share of it, are on it. */
const ON_SIDE = 1e-10;

/**
 * Maps the unknowns' points and the fixed ones into the unit square, whose sides hold the tree's functions at zero. That is
 * their bounding square if no unknown touches it, and else one that leaves room around them.
 */
export function intoUnitSquare(points: Float64Array, fixed: Float64Array): [points: Float64Array, fixed: Float64Array] {
  if (![points, fixed].every((list) => list.length % 2 === 0 && list.every(Number.isFinite)))
    throw new RangeError('Each point needs two finite coordinates.');
  const [low, high] = [
    [Infinity, Infinity],
    [-Infinity, -Infinity],
  ];
  for (const list of [points, fixed]) {
    list.forEach((x, k) => {
      low[k % 2] = Math.min(low[k % 2], x);
      high[k % 2] = Math.max(high[k % 2], x);
    });
  }
  const side = Math.max(high[0] - low[0], high[1] - low[1]) || 1;
  const snapped = (t: number): number => (Math.abs(t - Math.round(t)) < ON_SIDE ? Math.round(t) : t);
  const [tight, tightFixed] = [points, fixed].map((list) => list.map((x, k) => snapped((x - low[k % 2]) / side)));
  if (tight.every((t) => t > 0 && t < 1)) return [tight, tightFixed];
  const loosened = (list: Float64Array): Float64Array => list.map((t) => 0.25 + t / 2);
  return [loosened(tight), loosened(tightFixed)];
}
