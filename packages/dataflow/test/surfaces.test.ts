import { simulate, withValue } from '@oseen/dataflow';
import { boundarySurface, meshMeasure, pipeMesh } from '@oseen/geometry';
import { writeGmsh, writeVtp } from '@oseen/io';
import { BehaviorSubject, lastValueFrom, tap, toArray } from 'rxjs';
import { expect, test } from 'vitest';
import { solved } from './solved.js';

const pipe = pipeMesh({ radius: 2, length: 8, around: 48, along: 2 });
const { points, triangles } = boundarySurface(pipe);
const FILES = {
  'pipe.vtp': writeVtp({ dimension: 3, points, cells: triangles, cellType: 'triangle' }),
  'pipe.msh': writeGmsh(pipe),
};
const host = { read: (path) => FILES[path] };

const VESSEL = {
  units: 'cgs',
  mesh: { file: 'pipe.vtp', unit: 'mm', size: '1.2 mm' },
  fluid: { density: 1, viscosity: 1 },
  boundaries: { wall: { type: 'wall' }, inlet: { type: 'inflow', flow: 0.01 }, 'outlet*': { type: 'outflow' } },
};

test("a surface in its own unit is meshed, and even coarsely has Poiseuille's pressure drop", async () => {
  const { quantities } = await solved(VESSEL, { host });
  expect(Math.abs(quantities['pressure:inlet'] / ((8 * 0.8 * 0.01) / (Math.PI * 0.2 ** 4)) - 1)).toBeLessThan(0.03);
});

test('meshing is redone only for its own keys, and the file is read once', async () => {
  const changes = [
    ['fluid.viscosity', 2],
    ['discretization.elements', 'P1-P1'],
    ['mesh.refine', 1],
    ['mesh', { ...VESSEL.mesh, extensions: 0.5 }],
  ];
  const cases = new BehaviorSubject(VESSEL);
  const computed = [[]];
  const follow = ({ type, stage, action }) => {
    if (action === 'computed' && /^mesh/.test(stage)) computed.at(-1).push(stage);
    if (type !== 'finished' && type !== 'rejected') return;
    if (changes.length === 0) return cases.complete();
    computed.push([]);
    cases.next(withValue(cases.value, ...changes.shift()));
  };
  await lastValueFrom(simulate(cases, { threads: 1, host }).events$.pipe(tap(follow), toArray()));
  expect(computed.map((stages) => stages.sort())).toEqual([
    ['mesh', 'mesh file', 'meshing'],
    [],
    [],
    ['mesh'],
    ['mesh', 'meshing'],
  ]);
});

test('a stenosis and a bend are keys of a pipe', async () => {
  const plain = { radius: 0.2, length: 2, around: 6, along: 10 };
  const shaped = { ...plain, stenosis: { severity: 0.5, length: '8 mm' }, bend: { radius: '10 mm', angle: 45 } };
  const { fields } = await solved({ ...VESSEL, mesh: { pipe: shaped } });
  const expected = pipeMesh({ ...plain, stenosis: { severity: 0.5 }, bend: { radius: 1, angle: 45 } });
  expect(meshMeasure(fields.velocity.space.mesh)).toBeCloseTo(meshMeasure(expected), 12);
});

test.each([
  [{ file: 'pipe.msh', size: 1 }, /mesh\.size: This has no effect, as pipe\.msh holds cells/],
  [{ box: { size: [1, 1], cells: [1, 1] }, extensions: 1 }, /mesh\.extensions: This has no effect without a surface/],
  [{ file: 'pipe.vtp', perRadius: 1 }, /mesh\.perRadius: .*1\.5/],
  [{ file: 'pipe.vtp', unit: 'mm', size: '0.001 mm' }, /mesh\.file: The mesh would have about .* Lengths are in mm/],
  [{ bifurcation: { radius: '2 mm', length: '1 mm' } }, /mesh\.bifurcation: At its end, inlet/],
])('%j is refused', (mesh, message) => expect(solved({ ...VESSEL, mesh }, { host })).rejects.toThrow(message));
