import { cellCount, curveBoundaries, meshMeasure, refineUniformly, surfaceMeasures } from '@oseen/geometry';
import { readMesh } from '@oseen/io';
import { hasShared, seededRandom, sharedPath } from '@oseen/tools/testing';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';

const read = (path) => readMesh(readFileSync(sharedPath(path)), path);
const gmsh = (name) => `data/formats/gmsh/${name}.msh`;

// Counts and measures are those published with the files.
describe.skipIf(!hasShared)('meshes from other projects', () => {
  it.each([
    ['tree-10k', 9912],
    ['tree-63k', 62249],
    ['tree-120k', 121904],
    ['coronary', 78372],
  ])('%s is closed by its boundaries, and refused when cut', (name, cells) => {
    const bytes = readFileSync(sharedPath(`peers/${name}.msh`));
    const mesh = readMesh(bytes, name);
    expect(cellCount(mesh)).toBe(cells);
    const { normal } = surfaceMeasures(
      mesh,
      mesh.boundaries.flatMap(({ facets }) => [...facets]),
    );
    expect(Math.hypot(...normal)).toBeLessThan(1e-13);
    const random = seededRandom(cells);
    for (let trial = 0; trial < 5; trial++) {
      expect(() => readMesh(bytes.subarray(0, Math.floor(random() * bytes.length)), name)).toThrow(/truncated/);
    }
  });

  it('second-order meshes have the measure of their disc and ball', () => {
    expect(meshMeasure(read(gmsh('quadratic_tri')))).toBeCloseTo(Math.PI / 4, 4);
    expect(read(gmsh('quadratic_tri')).curved.cells).toHaveLength(23);
    expect(meshMeasure(read(gmsh('quadratic_sphere_tet')))).toBeCloseTo(Math.PI / 6, 3);
  });

  it('the cylinder of the 3D benchmark can be curved and refined', () => {
    const shape = { center: [0.5, 0.2, 0], axis: [0, 0, 1], radius: 0.05 };
    const { mesh } = refineUniformly(curveBoundaries(read(gmsh('dfg3d_fluid_L0')), { 6: shape }));
    expect(meshMeasure(mesh)).toBeCloseTo(0.41 * (2.5 * 0.41 - Math.PI * 0.05 ** 2), 7);
  });
});
