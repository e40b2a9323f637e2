import type { NoticeListener } from '@oseen/geometry';

/** A function that drops one of each point's three coordinates, if that one is constant over the vertices in use. */
export function projectionToPlane(
  coordinates: Float64Array,
  used: Int32Array,
  onNotice?: NoticeListener,
): ((points: Float64Array) => Float64Array) | undefined {
  const extents = [0, 0, 0];
  for (const vertex of used) {
    for (let axis = 0; axis < 3; axis++) {
      extents[axis] = Math.max(
        extents[axis],
        Math.abs(coordinates[3 * vertex + axis] - coordinates[3 * used[0] + axis]),
      );
    }
  }
  const flat = extents.findLastIndex((extent) => extent <= 1e-9 * Math.max(...extents));
  if (flat < 0) return undefined;
  const [first, second] = 'xyz'.replace('xyz'[flat], '');
  if (flat < 2)
    onNotice?.(`The mesh lies in the ${first}${second} plane: its ${first} and ${second} are read as x and y.`);
  return (points) => points.filter((_, i) => i % 3 !== flat);
}
