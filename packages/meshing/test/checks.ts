import {
  boundarySurface,
  cellCount,
  cellVertices,
  meshQuality,
  surfaceMeasures,
  topology,
  type Mesh,
} from '@oseen/geometry';
import { expect } from 'vitest';

/** Angles, inner vertices, tags and flat caps, as a solver needs them. */
export function expectFitForFlow(mesh: Mesh, outlets: number): void {
  const { minAngle, minAngles } = meshQuality(mesh);
  expect(minAngle).toBeGreaterThan(5);
  expect(minAngles.filter((angle) => angle > 15).length / cellCount(mesh)).toBeGreaterThanOrEqual(0.99);
  const outer = new Set(boundarySurface(mesh).triangles);
  expect(minAngles.findIndex((_, cell) => cellVertices(mesh, cell).every((vertex) => outer.has(vertex)))).toBe(-1);
  expect(mesh.boundaries.map(({ name }) => name)).toEqual([
    'wall',
    'inlet',
    ...Array.from({ length: outlets }, (_, i) => `outlet${i + 1}`),
  ]);
  const tagged = Int32Array.from(mesh.boundaries.flatMap(({ facets }) => [...facets])).sort();
  expect(tagged.join()).toBe(topology(mesh).exteriorFacets.join());
  for (const { normal } of capsOf(mesh)) expect(Math.hypot(...normal)).toBeCloseTo(1, 10);
}

export const capsOf = (mesh: Mesh) => mesh.boundaries.slice(1).map(({ facets }) => surfaceMeasures(mesh, facets));

export const relativeError = (value: number, exact: number): number => Math.abs(value / exact - 1);
