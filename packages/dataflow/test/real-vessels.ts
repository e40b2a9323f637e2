import { boundarySurface, cellCount, meshMeasure, meshQuality, surfaceMeasures } from '@oseen/geometry';
import { readSurface } from '@oseen/io';
import { examineSurface, fillSurface } from '@oseen/meshing';
import { hasShared, sharedPath, type VESSELS } from '@oseen/tools/testing';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

export function testVessels(vessels: typeof VESSELS): void {
  test.skipIf(!hasShared).each(vessels)('$name is meshed for flow with default settings', ({ file, ends, volume }) => {
    const surface = readSurface(readFileSync(sharedPath(`data/${file}`)), file);
    const mesh = fillSurface(surface);
    expect(cellCount(mesh)).toBeLessThan(150_000);
    expect(Math.abs(meshMeasure(mesh) / (volume ?? examineSurface(surface).volume) - 1)).toBeLessThan(0.02);

    const flatness = mesh.boundaries.slice(1).map(({ facets }) => Math.hypot(...surfaceMeasures(mesh, facets).normal));
    expect(flatness).toEqual(new Array(ends).fill(expect.closeTo(1, 10)));

    const angles = meshQuality(mesh).minAngles.sort();
    expect(angles[0]).toBeGreaterThan(5);
    expect(angles[Math.floor(angles.length / 100)]).toBeGreaterThan(15);

    const outer = new Set(boundarySurface(mesh).triangles);
    const hasInnerVertex = (cell: number) =>
      mesh.cells.subarray(4 * cell, 4 * cell + 4).some((vertex) => !outer.has(vertex));
    expect(angles.every((_, cell) => hasInnerVertex(cell))).toBe(true);
  });
}
