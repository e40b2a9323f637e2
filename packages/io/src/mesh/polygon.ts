/** The corners of a polygon in space, seen along the axis nearest to its normal so that they run anticlockwise. */
function flatten(corners: readonly number[], coordinates: Float64Array): [number, number][] {
  const at = (k: number, axis: number): number =>
    coordinates[3 * corners[k % corners.length] + (axis % 3)] - coordinates[3 * corners[0] + (axis % 3)];
  const areas = [0, 1, 2].map((axis) =>
    corners.reduce(
      (sum, _, k) => sum + at(k, axis + 1) * at(k + 1, axis + 2) - at(k + 1, axis + 1) * at(k, axis + 2),
      0,
    ),
  );
  const axis = areas.reduce((best, area, k) => (Math.abs(area) > Math.abs(areas[best]) ? k : best), 0);
  return corners.map((_, k) => [at(k, axis + 1), at(k, axis + 2) * Math.sign(areas[axis])]);
}

/** Cuts a polygon, convex or not, into triangles that face as it does, by clipping the ear with the shortest cut. */
export function triangulatePolygon(corners: readonly number[], coordinates: Float64Array): number[] {
  const flat = flatten(corners, coordinates);
  const turn = (a: number, b: number, c: number): number =>
    (flat[b][0] - flat[a][0]) * (flat[c][1] - flat[a][1]) - (flat[b][1] - flat[a][1]) * (flat[c][0] - flat[a][0]);
  const ring = corners.map((_, k) => k);
  const earAt = (place: number): number[] => [-1, 0, 1].map((step) => ring[(place + step + ring.length) % ring.length]);
  const cutLength = (place: number): number => {
    const [a, b, c] = earAt(place);
    const isCovered = (k: number): boolean =>
      k !== a && k !== b && k !== c && turn(a, b, k) >= 0 && turn(b, c, k) >= 0 && turn(c, a, k) >= 0;
    if (!(turn(a, b, c) > 0) || ring.some(isCovered)) return Infinity;
    return Math.hypot(flat[c][0] - flat[a][0], flat[c][1] - flat[a][1]);
  };

  const cuts = ring.map(cutLength);
  const triangles: number[] = [];
  while (ring.length >= 3) {
    const place = cuts.reduce((best, cut, k) => (cut < cuts[best] ? k : best), 0);
    triangles.push(...earAt(place).map((k) => corners[k]));
    ring.splice(place, 1);
    cuts.splice(place, 1);
    for (const neighbor of [place + ring.length - 1, place]) cuts[neighbor % ring.length] = cutLength(neighbor);
  }
  return triangles;
}
