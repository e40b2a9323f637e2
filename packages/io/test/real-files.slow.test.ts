import {
  cellCount,
  curveBoundaries,
  meshMeasure,
  refineUniformly,
  surfaceMeasures,
  vertexCount,
} from '@oseen/geometry';
import { readMesh } from '@oseen/io';
import { hasShared, seededRandom, sharedPath } from '@oseen/tools/testing';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';

const read = (path) => readMesh(readFileSync(sharedPath(path)), path);
const gmsh = (name) => `data/formats/gmsh/${name}.msh`;
const aorta = 'data/vessels/thoracic-aorta/Aorta_fluid_30K_NE.mesh';

// Counts and measures are those published with the files.
describe.skipIf(!hasShared)('meshes from other projects', () => {
  it.each([
    [gmsh('box'), 358, 1105, 1, 'front:104 back:104 top:104'],
    [gmsh('dfg3d_fluid_L0'), 2175, 8897, 0.417111, '2:60 3:64 6:584 10:1776'],
    [gmsh('square_bin_physnames'), 142, 242, 1, 'bottom:10 rightside:10 top:10 leftside:10'],
    [gmsh('mesh-3d-box-innersphere_bin'), 150, 577, 1, '1:168'],
    [gmsh('gmsh-3d-ascii-64'), 131, 364, 1, 'boundary:160'],
    [gmsh('gmsh-3d-binary-64'), 131, 364, 1, 'boundary:160'],
    [gmsh('cylinder_stokes'), 171, 293, 48.4505, ''],
    ['data/formats/medit/tube20.mesh', 1050, 4680, 3.86271, '1:800 2:78 3:78'],
    [aorta, 7309, 34533, 133.916, '2:28 3:30 4:34 5:33 6:26 7:29 8:36 9:34 200:6084'],
  ])('%s has its counts, measure and boundaries', (path, vertices, cells, measure, boundaries) => {
    const mesh = read(path);
    expect([vertexCount(mesh), cellCount(mesh)]).toEqual([vertices, cells]);
    expect(meshMeasure(mesh) / measure).toBeCloseTo(1, 5);
    expect(mesh.boundaries.map(({ name, facets }) => `${name}:${facets.length}`).join(' ')).toBe(boundaries);
  });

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
