/**
 * Finds the nearest of some vertices within `reach` of a point, or -1. Each vertex is filed under the boxes of a grid
 * that its reach touches, which is mostly one.
 */
export function vertexFinder(
  points: Float64Array,
  vertices: Iterable<number>,
  reach: number,
): (point: ArrayLike<number>) => number {
  const boxOf = (x: number): number => Math.round(x / (16 * reach));
  const boxes = new Map<string, number[]>();
  for (const vertex of vertices) {
    const [xs, ys, zs] = [0, 1, 2].map(
      (axis) => new Set([-reach, reach].map((step) => boxOf(points[3 * vertex + axis] + step))),
    );
    for (const x of xs) {
      for (const y of ys) {
        for (const z of zs) if (!boxes.get(`${x},${y},${z}`)?.push(vertex)) boxes.set(`${x},${y},${z}`, [vertex]);
      }
    }
  }
  return (point) => {
    let [nearest, least] = [-1, reach];
    for (const v of boxes.get(`${boxOf(point[0])},${boxOf(point[1])},${boxOf(point[2])}`) ?? []) {
      const gap = Math.hypot(points[3 * v] - point[0], points[3 * v + 1] - point[1], points[3 * v + 2] - point[2]);
      if (gap < least) [nearest, least] = [v, gap];
    }
    return nearest;
  };
}
