import { inspectGeometry, readGeometryFiles } from '@oseen/dataflow';
import { cellCount, isSurface, meshMeasure, surfaceMeasures, vertexCount } from '@oseen/geometry';
import { readGeometry } from '@oseen/io';
import { expectRobust, hasShared, sharedPath } from '@oseen/tools/testing';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { describe, expect, it } from 'vitest';

const host = {
  read: (path) => readFileSync(sharedPath(`data/${path}`)),
  list: (path) =>
    statSync(sharedPath(`data/${path}`)).isDirectory() ? readdirSync(sharedPath(`data/${path}`)) : undefined,
};
const read = (file) => readGeometryFiles(host, { file });
/** A figure as it is published, to its last digit. */
const like = (text, value) => value.toPrecision(text.replace('.', '').replace(/^0+/, '').length);
const [ILIAC, PIPE] = ['vessels/aorta-iliac', 'formats/simvascular-pipe/mesh-complete'];

// The file, its vertices, its cells once they are simplices, its measure, and the facets of each boundary.
// prettier-ignore
const MESHES = [
  ['formats/gmsh/box.msh', 358, 1105, '1.00000', 'front:104 back:104 top:104'],
  ['formats/gmsh/dfg3d_fluid_L0.msh', 2175, 8897, '0.417111', '2:60 3:64 6:584 10:1776'],
  ['formats/gmsh/square_bin_physnames.msh', 142, 242, '1.00000', 'bottom:10 rightside:10 top:10 leftside:10'],
  ['formats/gmsh/mesh-3d-box-innersphere_bin.msh', 150, 577, '1.00000', '1:168'],
  ['formats/gmsh/gmsh-3d-ascii-64.msh', 131, 364, '1.00000', 'boundary:160'],
  ['formats/gmsh/gmsh-3d-binary-64.msh', 131, 364, '1.00000', 'boundary:160'],
  ['formats/gmsh/cylinder_stokes.msh', 171, 293, '48.4505', ''],
  ['formats/gmsh/mixedtriquad.msh', 56, 16 + 2 * 36, undefined, 'boundary:22'],
  ['formats/gmsh/quadratic_tri.msh', undefined, 119, '0.785', ''],
  ['formats/gmsh/quadratic_sphere_tet.msh', undefined, 722, '0.524', ''],
  ['formats/medit/tube20.mesh', 1050, 4680, '3.86271', '1:800 2:78 3:78'],
  ...['vtu/pygmsh-ascii.vtu', 'vtu/pygmsh-no-compression.vtu', 'vtu/pygmsh-zlib.vtu', 'vtk/pygmsh-binary.vtk'].map((name) => [`formats/${name}`, 18, 22, '1.035', '']),
  ['formats/vtu/tet.vtu', 4, 1, '0.5132', ''],
  ['formats/vtu/hexahedron_zlib_binary.vtu', 8, 6, '1.00000', ''],
  ['formats/vtu/beam-tet10.vtu', undefined, 408, '6.25000', ''],
  ['formats/vtk/escher-p2.vtk', undefined, 42, undefined, ''],
  ['formats/vtk/troublesome_mesh.vtk', 404, 724, undefined, ''],
  [`${PIPE}/mesh-complete.mesh.vtu`, 2354, 11208, '371.297', 'lumen_wall:2043 lumen_outlet:70 lumen_inlet:65'],
  [`${ILIAC}/demo-mesh.vtu`, 3417, 11217, '132.218', ''],
  ['vessels/thoracic-aorta/Aorta_fluid_30K_NE.mesh', 7309, 34533, '133.916', '2:28 3:30 4:34 5:33 6:26 7:29 8:36 9:34 200:6084'],
  ['vessels/cerebral-bifurcation/Case_test_71.vtu', 27966, 158324, '249.335', '1:7383 2:285 3:245 4:207'],
  ['vessels/cerebral-bifurcation/Case_test_71.xml.gz', 27966, 158324, '249.335', '0:7383 1:285 2:245 3:207'],
];

// The file, its vertices and triangles, and its area.
// prettier-ignore
const SURFACES = [
  ['formats/vtp/artery.vtp', 3862, 7329 + 2 * 78],
  ['formats/stl/sphere.stl', 305, 606],
  ['formats/stl/vein.stl', 330, 600],
  ['formats/stl/aorta-binary.stl', 2050, 3999],
  ...[['inlet', 65, '12.3252'], ['outlet', 70, '12.3488'], ['wall', 2043, '375.519']].map(([name, ...rest]) => [`${PIPE}/mesh-surfaces/lumen_${name}.vtp`, undefined, ...rest]),
  [`${ILIAC}/demo-mesh.vtp`, 3417, 6830],
  ...[[6703, '314.03'], [95, '4.561'], [14, '0.7022'], [18, '0.9050']].map((rest, k) => [`${ILIAC}/demo_mesh_face_${k + 1}.vtp`, undefined, ...rest]),
  ['vessels/coronary-tree/m1_fluid.stl', 7170, 14336, '2369.32'],
  ...['16.34', '0.4038', '1.021', '1.454', '1.14', '0.5898', '1.021'].map((area, k) => [`vessels/coronary-tree/BC${k}.stl`, undefined, k ? 16 : 58, area]),
  ['vessels/aorta-coronary-kawasaki/Kawasaki_Disease_Patient_2.vtp', 68988, 137972],
  ['vessels/carotid-bifurcation/carotid.stl', 5829, 11594],
  ['vessels/cerebral-aneurysm/aneurysm.stl', 10204, 20294],
];

describe.skipIf(!hasShared)('files from other projects', () => {
  it('are all listed here', () => {
    const all = ['formats', 'vessels'].flatMap((top) =>
      readdirSync(sharedPath(`data/${top}`), { recursive: true }).map((name) => `${top}/${name}`),
    );
    const files = all.filter((path) => !host.list(path) && !path.endsWith('.txt'));
    expect([...MESHES, ...SURFACES].map(([file]) => file).sort()).toEqual(files.sort());
  });

  it.each(MESHES)('%s has its counts, measure and boundaries', (file, vertices, cells, measure, boundaries) => {
    const mesh = read(file);
    expect([vertices && vertexCount(mesh), cellCount(mesh)]).toEqual([vertices, cells]);
    expect(measure && like(measure, meshMeasure(mesh))).toBe(measure);
    expect(mesh.boundaries.map(({ name, facets }) => `${name}:${facets.length}`).join(' ')).toBe(boundaries);
  });

  it.each(SURFACES)('%s has its counts and area', (file, vertices, triangles, area) => {
    const surface = read(file);
    expect(isSurface(surface)).toBe(true);
    expect([vertices && surface.points.length / 3, surface.triangles.length / 3]).toEqual([vertices, triangles]);
    expect(area && like(area, inspectGeometry(surface).measure)).toBe(area);
  });

  it('Dolfin XML marks the facets that VMTK does', () => {
    const mesh = read('vessels/cerebral-bifurcation/Case_test_71.xml.gz');
    const areas = mesh.boundaries.slice(1).map(({ facets }) => surfaceMeasures(mesh, facets).measure.toFixed(3));
    expect(areas).toEqual(['7.324', '5.041', '2.440']);
  });

  it.each([
    ['vessels/coronary-tree', 'mm', '16.34', 6, '1530.06'],
    ['vessels/aorta-coronary-kawasaki', 'cm', '4.799', 8, '104.405'],
    ['vessels/thoracic-aorta', 'cm', '7.151', 7],
    ['vessels/cerebral-bifurcation', 'mm', '7.324', 2],
    ['vessels/carotid-bifurcation', 'm', '0.0000195', 2],
    [ILIAC, 'cm', '4.561', 2],
    [`${ILIAC}/demo-mesh.vtu`, 'cm', '4.561', 2],
    [PIPE, 'cm', '12.3252', 1],
  ])('%s has its unit, inlet and outlets guessed right', (file, unit, inlet, outlets, volume) => {
    const found = inspectGeometry(read(file), file);
    const withRole = (wanted) => found.guessedBoundaries.filter(({ role }) => role === wanted);
    expect([found.likelyUnit.unit, withRole('outlet').length]).toEqual([unit, outlets]);
    expect(withRole('inlet').map(({ measure }) => like(inlet, measure))).toEqual([inlet]);
    expect(volume && like(volume, found.volume)).toBe(volume);
  });

  it('give a result or a named error when damaged', () => {
    const small = [...MESHES, ...SURFACES].map(([file]) => host.read(file)).filter(({ length }) => length < 2e5);
    const refused = small.map((bytes) => expectRobust(bytes, (damaged) => readGeometry(damaged, 'a'), 8));
    expect(refused.reduce((a, b) => a + b)).toBeGreaterThan(4 * small.length);
  });
});
