import type { Surface } from '@oseen/geometry';

export const surfaceOf = (points: number[][], triangles: number[][]): Surface => ({
  points: Float64Array.from(points.flat()),
  triangles: Int32Array.from(triangles.flat()),
  patches: [],
});

export const triples = (list: ArrayLike<number>): number[][] =>
  Array.from({ length: list.length / 3 }, (_, i) => [list[3 * i], list[3 * i + 1], list[3 * i + 2]]);

/** A tube of `along` + 1 rings. `place` takes the fraction of the way along it, and the cosine and sine round it. */
export function sweep(
  around: number,
  along: number,
  place: (s: number, cos: number, sin: number) => number[],
): Surface {
  const [points, triangles]: number[][][] = [[], []];
  for (let ring = 0; ring <= along; ring++) {
    for (let i = 0; i < around; i++) {
      const angle = (2 * Math.PI * i) / around;
      points.push(place(ring / along, Math.cos(angle), Math.sin(angle)));
      const [a, b] = [ring * around + i, ring * around + ((i + 1) % around)];
      if (ring < along) triangles.push([a, b, b + around], [a, b + around, a + around]);
    }
  }
  return surfaceOf(points, triangles);
}

/** An open cone along z, of radius 1 at z = 0 and 0.8 at its other end. */
export const tube = (length = 4, around = 24, along = 12): Surface =>
  sweep(around, along, (s, cos, sin) => [(1 - 0.2 * s) * cos, (1 - 0.2 * s) * sin, length * s]);

/** The wall with these radii and heights. */
export const revolve = (profile: number[][], around = 24): Surface =>
  sweep(around, profile.length - 1, (s, cos, sin) => {
    const [r, z] = profile[Math.round(s * (profile.length - 1))];
    return [r * cos, r * sin, z];
  });

/** A tube of radius 1 that winds once and a bit round z, with a gap between its turns. */
export const coil = (gap: number): Surface =>
  sweep(24, 60, (s, cos, sin) => {
    const [turn, arm] = [2.5 * Math.PI * s, 2.2 + cos];
    const height = 1.25 * (2 + gap) * s - sin;
    return [arm * Math.cos(turn), arm * Math.sin(turn), height];
  });

export const moved = (surface: Surface, move: (point: number[]) => number[]): Surface => ({
  ...surface,
  points: Float64Array.from(triples(surface.points).flatMap((point) => move(point))),
});

export const together = (a: Surface, b: Surface): Surface =>
  surfaceOf(
    triples([...a.points, ...b.points]),
    triples([...a.triangles, ...b.triangles.map((vertex) => vertex + a.points.length / 3)]),
  );

/** A turn about two axes. */
export const tilt = ([x, y, z]: number[]): number[] => [
  0.6 * x - 0.8 * y,
  0.28 * (0.8 * x + 0.6 * y) - 0.96 * z,
  0.96 * (0.8 * x + 0.6 * y) + 0.28 * z,
];
