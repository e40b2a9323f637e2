import type { Mesh } from '../mesh/mesh.js';

/** The mesh with every length multiplied by a positive factor, as for a change of unit. */
export function scaleMesh(mesh: Mesh, factor: number): Mesh {
  if (!(factor > 0 && factor < Infinity)) throw new RangeError(`A mesh is scaled by a positive number, not ${factor}.`);
  const scaled = (x: number): number => x * factor;
  const { points, curved, roundSurfaces } = mesh;
  return {
    ...mesh,
    points: points.map(scaled),
    curved: curved && { ...curved, midpoints: curved.midpoints.map(scaled) },
    roundSurfaces: roundSurfaces?.map((shape) => ({
      ...shape,
      center: shape.center.map(scaled),
      radius: scaled(shape.radius),
    })),
  };
}
