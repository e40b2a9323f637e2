import { isSurface, meshMeasure, surfaceMeasures, topology } from '@oseen/geometry';
import { readGeometry, readMesh } from '@oseen/io';
import { expectRobust } from '@oseen/tools/testing';
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { measureSurface, readSound } from './surfaces.js';

const PYTHON = '/usr/bin/python3';
const cwd = mkdtempSync(join(tmpdir(), 'oseen-io-'));
const succeeds = (command, ...options) => spawnSync(command, options).status === 0;
afterAll(() => rmSync(cwd, { recursive: true }));

const near = (value) => expect.closeTo(value, 4);
const areas = (mesh) =>
  Object.fromEntries(mesh.boundaries.map(({ name, facets }) => [name, near(surfaceMeasures(mesh, facets).measure)]));
const outerMeasure = (mesh) => surfaceMeasures(mesh, topology(mesh).exteriorFacets).measure;

describe.skipIf(!succeeds(PYTHON, '-c', 'import vtkmodules, meshio'))('files of VTK and meshio', () => {
  let files;
  beforeAll(() => {
    const script = join(import.meta.dirname, 'written-by-others.py');
    files = Object.entries(JSON.parse(execFileSync(PYTHON, [script], { cwd, stdio: 'pipe' })));
  }, 60_000);

  it('read with the measures of their shapes, gzipped or not', () => {
    expect(files.length).toBeGreaterThan(130);
    for (const [name, expected] of files) {
      const bytes = readFileSync(join(cwd, name));
      const found = readGeometry(bytes, name);
      expect(readGeometry(gzipSync(bytes), name)).toEqual(found);
      if (isSurface(found)) {
        expect(measureSurface(found), name).toEqual({ area: near(expected.area), volume: near(expected.volume) });
        expect(found.points, name).toHaveLength(3 * 18);
      } else {
        expect(expected, name).toEqual({ measure: near(meshMeasure(found)), tags: areas(found) });
        // Cells that did not conform would leave more boundary.
        expect(outerMeasure(found), name).toBeCloseTo(found.dimension === 2 ? 10 : 32, 4);
      }
    }
  });

  it('give a result or a named error when damaged', () => {
    for (const [name] of files) expectRobust(readFileSync(join(cwd, name)), (bytes) => readSound(bytes, name), 24);
  });
});

describe.skipIf(!succeeds('gmsh', '--version'))('files of Gmsh', () => {
  // Hexahedra beside prisms, with tetrahedra on top, which Gmsh joins to the quadrilaterals by pyramids.
  const hybrid = `SetFactory("OpenCASCADE"); Mesh.MeshSizeMax = 0.5;
    Rectangle(1) = {0, 0, 0, 1, 1}; Rectangle(2) = {1, 0, 0, 1, 1}; Coherence;
    Transfinite Surface{1}; Recombine Surface{1};
    Extrude {0, 0, 1} { Surface{1, 2}; Layers{2}; Recombine; }
    Extrude {0, 0, 1} { Surface{Surface In BoundingBox{-1, -1, 0.9, 3, 3, 1.1}}; }
    Physical Surface("floor", 1) = {1, 2}; Physical Volume("all", 2) = {Volume{:}};\n`;
  function convert(geometry, options) {
    writeFileSync(join(cwd, 'in.geo'), geometry);
    execFileSync('gmsh', ['in.geo', '-o', 'out', ...options.split(' ')], { cwd });
    return readFileSync(join(cwd, 'out'));
  }

  it.each(['msh41', 'msh22 -bin', 'msh41 -order 2', 'vtk', 'vtk -bin'])(
    'with four kinds of cells conform: %s',
    (format) => {
      const notices = [];
      const mesh = readMesh(convert(hybrid, `-3 -format ${format}`), 'out', {
        onNotice: (message) => notices.push(message),
      });
      for (const shape of ['hexahedra', 'prisms', 'pyramids']) expect(notices[0]).toContain(shape);
      expect([meshMeasure(mesh), outerMeasure(mesh)]).toEqual([near(4), near(16)]);
      expect({ [format.startsWith('msh') ? 'floor' : 1]: 2 }).toEqual(areas(mesh));
    },
  );

  it.each(['stl', 'stl -bin', 'msh41', 'vtk', 'mesh'])('with only a surface read as one: %s', (format) => {
    const surface = readGeometry(
      convert('SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 1, 2, 3};\n', `-2 -format ${format}`),
      'out',
    );
    expect(measureSurface(surface)).toEqual({ area: near(22), volume: near(6) });
  });
});
