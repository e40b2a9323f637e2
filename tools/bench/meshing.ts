import { boundarySurface, cellCount, meshMeasure, meshQuality, type Mesh, type Surface } from '@oseen/geometry';
import { readMesh, readSurface } from '@oseen/io';
import { examineSurface, fillSurface } from '@oseen/meshing';
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { hasShared, scratchFolder, sharedPath, VESSELS } from '../testing/index.js';
import type { Benchmark, Figure } from './figures.js';

const GMSH_SECONDS = 20;

function* qualityOf(label: string, mesh: Mesh, hasTargets: boolean): Iterable<Figure> {
  const { minAngle, minAngles } = meshQuality(mesh);
  const outer = new Set(boundarySurface(mesh).triangles);
  const stuck = minAngles.filter((_, cell) =>
    mesh.cells.subarray(4 * cell, 4 * cell + 4).every((vertex) => outer.has(vertex)),
  );
  const target = (value: number): number | undefined => (hasTargets ? value : undefined);
  yield { label: `${label}: cells`, value: cellCount(mesh) };
  yield { label: `${label}: least dihedral angle`, value: minAngle, atLeast: target(5) };
  yield {
    label: `${label}: % of cells under 15 degrees`,
    value: (100 * minAngles.filter((angle) => angle < 15).length) / cellCount(mesh),
    atMost: target(1),
  };
  yield { label: `${label}: cells with no inner vertex`, value: stuck.length, atMost: target(0) };
}

function stlOf({ points, triangles }: Surface): string {
  const corners = Array.from(
    triangles,
    (vertex) => `vertex ${points.subarray(3 * vertex, 3 * vertex + 3).join(' ')}\n`,
  );
  const facets = corners.map(
    (corner, i) => ['facet normal 0 0 0\nouter loop\n' + corner, corner, corner + 'endloop\nendfacet\n'][i % 3],
  );
  return `solid vessel\n${facets.join('')}endsolid vessel\n`;
}

/** Gmsh finds no caps and no local radius, so it gets the remeshed boundary, and only fills that with its defaults. */
function* withGmsh(label: string, boundary: Surface): Iterable<Figure> {
  using folder = scratchFolder();
  writeFileSync(folder.path('vessel.stl'), stlOf(boundary));
  writeFileSync(folder.path('vessel.geo'), 'Merge "vessel.stl"; Surface Loop(1) = {1}; Volume(1) = {1};\n');
  const started = performance.now();
  spawnSync('gmsh', ['-3', '-nt', '1', folder.path('vessel.geo')], { stdio: 'ignore', timeout: 1000 * GMSH_SECONDS });
  const seconds = (performance.now() - started) / 1000;
  if (!existsSync(folder.path('vessel.msh')))
    return console.log(`  ${label}: skipped, as Gmsh is missing or gave no mesh.`);
  yield { label: `${label}: seconds, for the filling alone`, value: seconds };
  yield* qualityOf(label, readMesh(readFileSync(folder.path('vessel.msh')), 'vessel.msh'), false);
}

export const meshing: Benchmark = async function* () {
  if (!hasShared) return console.log('  Skipped: the surfaces are not at hand.');
  for (const { name, file, ends, volume } of VESSELS) {
    const surface = readSurface(readFileSync(sharedPath(`data/${file}`)), file);
    const started = performance.now();
    const mesh = fillSurface(surface);
    yield { label: `${name}: seconds, from surface to mesh`, value: (performance.now() - started) / 1000, atMost: 30 };
    yield { label: `${name}: caps`, value: mesh.boundaries.length - 1, atLeast: ends, atMost: ends };
    const change = meshMeasure(mesh) / (volume ?? examineSurface(surface).volume) - 1;
    yield { label: `${name}: % change of volume`, value: 100 * Math.abs(change), atMost: 2 };
    yield* qualityOf(name, mesh, true);
    yield* withGmsh(`${name}, Gmsh`, boundarySurface(mesh));
  }
};
