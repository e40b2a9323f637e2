import {
  boxMesh,
  cellCount,
  cellNodes,
  cellPosition,
  meshMeasure,
  referenceCells,
  surfaceMeasures,
} from '@oseen/geometry';
import { readMesh, writeGmsh, writeVtp, writeVtu } from '@oseen/io';
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';

const PYTHON = '/usr/bin/python3';
const cwd = mkdtempSync(join(tmpdir(), 'oseen-io-'));
const succeeds = (command, ...options) => spawnSync(command, options).status === 0;
afterAll(() => rmSync(cwd, { recursive: true }));

describe.skipIf(!succeeds('gmsh', '--version'))('Gmsh', () => {
  const cylinder = `SetFactory("OpenCASCADE"); Cylinder(1) = {0, 0, 0, 0, 0, 2, 1}; Mesh.MeshSizeMax = 0.4;
    Physical Surface("wall", 1) = {1}; Physical Surface("caps", 2) = {2, 3}; Physical Surface("inlet", 3) = {3};
    Physical Volume("blood", 4) = {1}; Physical Volume("all", 5) = {1};\n`;
  function convert(content, input, options) {
    writeFileSync(join(cwd, input), content);
    execFileSync('gmsh', [input, '-o', 'out', ...options.split(' ')], { cwd });
    return readMesh(readFileSync(join(cwd, 'out')), 'out');
  }
  function expectCylinder(mesh) {
    expect(meshMeasure(mesh)).toBeCloseTo(2 * Math.PI, 2);
    const areas = mesh.boundaries.map(({ name, facets }) => [name, surfaceMeasures(mesh, facets).measure / Math.PI]);
    expect(Object.fromEntries(areas)).toEqual({
      wall: expect.closeTo(4),
      caps: expect.closeTo(2),
      inlet: expect.closeTo(1),
    });
    expect(mesh.regions.map(({ cells }) => cells.length)).toEqual([cellCount(mesh), cellCount(mesh)]);
  }

  it.each(
    ['msh22', 'msh41'].flatMap((format) =>
      ['', ' -bin', ' -save_parametric', ' -part 3', ' -part 3 -bin'].map((more) => format + more),
    ),
  )('writes a second-order cylinder that reads right: %s', (options) =>
    expectCylinder(convert(cylinder, 'in.geo', `-3 -order 2 -format ${options}`)),
  );

  it('writes second-order Medit files that read right', () => {
    expect(meshMeasure(convert(cylinder, 'in.geo', '-3 -order 2 -format mesh'))).toBeCloseTo(2 * Math.PI, 2);
  });

  it('reads what writeGmsh writes', () => {
    const mesh = convert(cylinder, 'in.geo', '-3 -order 2 -format msh41');
    expectCylinder(convert(writeGmsh(mesh), 'in.msh', '-save -format msh22'));
  });

  it.each([[[1, 2]], [[1, 2, 3]]])('reads the tensor cells that writeGmsh writes for a box of %j', (size) => {
    const box = boxMesh({ size, cells: size.map(() => 3), grading: size.map(() => 2), pattern: 'tensor' });
    const mesh = convert(writeGmsh(box), 'in.msh', '-save -format msh22');
    const areas = (of) =>
      of.boundaries.map(({ name, facets }) => [name, surfaceMeasures(of, facets).measure.toFixed(10)]);
    expect(meshMeasure(mesh)).toBeCloseTo(meshMeasure(box), 12);
    expect(areas(mesh)).toEqual(areas(box));
  });

  it('writes third-order cells that are refused by name', () => {
    expect(() => convert(cylinder, 'in.geo', '-3 -order 3 -format msh41')).toThrow(/20-node tetrahedra/);
  });
});

describe.skipIf(!succeeds(PYTHON, '-c', 'import vtkmodules, meshio'))('VTK and meshio', () => {
  const script = `
import json, sys, meshio
from vtkmodules.vtkIOXML import vtkXMLGenericDataObjectReader
from vtkmodules.vtkFiltersParallel import vtkIntegrateAttributes
from vtkmodules.vtkCommonCore import reference
from vtkmodules.util.numpy_support import vtk_to_numpy
reader = vtkXMLGenericDataObjectReader()
reader.SetFileName(sys.argv[1])
total = vtkIntegrateAttributes()
total.SetInputConnection(reader.GetOutputPort())
total.Update()
arrays = lambda data: {data.GetArrayName(i): vtk_to_numpy(data.GetArray(i)).ravel().tolist() for i in range(data.GetNumberOfArrays())}
result = {'integrals': arrays(total.GetOutput().GetPointData()), 'cellData': arrays(reader.GetOutput().GetCellData())}
if sys.argv[1].endswith('.vtu'):
    cell, result['probe'] = reader.GetOutput().GetCell(0), [0, 0, 0]
    cell.EvaluateLocation(reference(0), [0.1, 0.25, 0.35], result['probe'], [0] * cell.GetNumberOfPoints())
    mesh = meshio.read(sys.argv[1])
    result['meshio'] = {name: values.ravel().tolist() for name, values in mesh.point_data.items()}
print(json.dumps(result))`;
  const name = 'x <"é"> & y';

  /** Writes cells that do not share nodes, with their position as a field, and has VTK integrate it. */
  function open(file, write, cellType, mesh, nodes) {
    const { dimension } = mesh;
    const ids = Array.from({ length: cellCount(mesh) }, (_, cell) => cell);
    const { vertices, edges, facets } = referenceCells[mesh.shape];
    const all = vertices.map((_, k) => k);
    const places = [...all.map((k) => [k]), ...edges, ...(dimension === 3 ? facets : []), all]
      .slice(0, nodes)
      .map((part) => vertices[0].map((_, axis) => part.reduce((sum, k) => sum + vertices[k][axis] / part.length, 0)));
    const points = ids.flatMap((cell) => places.flatMap(cellPosition(mesh, cell)));
    const cells = Array.from({ length: points.length / dimension }, (_, node) => node);
    const pointData = {
      [name]: { components: dimension, values: points },
      one: { components: 1, values: cells.map(() => 1) },
    };
    const cellData = { id: { components: 1, values: ids } };
    writeFileSync(join(cwd, file), write({ dimension, points, cells, cellType, pointData, cellData }));
    const result = JSON.parse(execFileSync(PYTHON, ['-c', script, file], { cwd }));
    expect(result.cellData.id).toEqual(ids);
    return { ...result, points };
  }
  const plane = boxMesh({ size: [1, 2], cells: [3, 2] });
  const solid = boxMesh({ size: [1, 2, 3], cells: [3, 2, 2] });
  const squares = boxMesh({ size: [1, 2], cells: [3, 2], pattern: 'tensor' });
  const bricks = boxMesh({ size: [1, 2, 3], cells: [3, 2, 2], pattern: 'tensor' });
  const near = (values) => values.map((value) => expect.closeTo(value, 10));

  it.each([
    ['triangle', plane, 3, [1, 2, 0]],
    ['triangle6', plane, 6, [1, 2, 0]],
    ['tetrahedron', solid, 4, [3, 6, 9]],
    ['tetrahedron10', solid, 10, [3, 6, 9]],
    ['quadrilateral', squares, 4, [1, 2, 0]],
    ['quadrilateral9', squares, 9, [1, 2, 0]],
    ['hexahedron', bricks, 8, [3, 6, 9]],
  ])('read a grid of %s', (cellType, mesh, nodes, moments) => {
    const { integrals, meshio, points } = open('a.vtu', writeVtu, cellType, mesh, nodes);
    expect(integrals[name]).toEqual(near(moments));
    expect(meshio[name].filter((_, i) => i % 3 < mesh.dimension)).toEqual(points);
  });

  // VTK cannot integrate over this type of cell.
  it('interpolate in a grid of hexahedron27', () => {
    const { probe, meshio, points } = open('a.vtu', writeVtu, 'hexahedron27', bricks, 27);
    expect(probe).toEqual(near([0.1 / 3, 0.25, 0.35 * 1.5]));
    expect(meshio[name]).toEqual(points);
  });

  it('read surfaces and curves', () => {
    expect(open('a.vtp', writeVtp, 'triangle', plane, 3).integrals[name]).toEqual(near([1, 2, 0]));
    expect(open('a.vtp', writeVtp, 'quadrilateral', squares, 4).integrals[name]).toEqual(near([1, 2, 0]));
    const lengths = Array.from({ length: cellCount(plane) }, (_, cell) => {
      const [ax, ay, bx, by] = cellNodes(plane, cell);
      return Math.hypot(ax - bx, ay - by);
    });
    expect(open('a.vtp', writeVtp, 'line', plane, 2).integrals.one).toEqual(near([lengths.reduce((a, b) => a + b)]));
  });
});
