// The tests of docs/pitfalls.md that belong to no other topic.
import { parseCase, readCheckpoint, withValue, writeCheckpoint, type CaseInput } from '@oseen/dataflow';
import { boxMesh, createMesh, facetVertices, topology, vertexCount, type Mesh } from '@oseen/geometry';
import { writeGmsh, writeVtp, writeVtu } from '@oseen/io';
import { maxDifference } from '@oseen/tools/testing';
import { expect, test } from 'vitest';
import { nodalError } from './solved.js';
import { channel, recorded } from './vessels.js';

const coronary = {
  type: 'coronary',
  ...{ arterial: 300, arterialCapacitance: 1e-4, microvascular: 500, myocardialCapacitance: 4e-3, venous: 200 },
  myocardialPressure: '900*sin(pi*t)^2',
};
const exactly = { solver: { tolerance: 1e-11 } };
const hostOf = (files: Record<string, Uint8Array>) => ({ read: (path: string) => files[path] });

test('a checkpoint holds both pressures of a coronary bed', async () => {
  // Far from its cycle, so that a state that was made afresh would show.
  const input = channel({ ...coronary, initialPressure: 0 }, exactly);
  const whole = await recorded(input);
  const rest = await recorded(input, { resume: readCheckpoint(writeCheckpoint(whole.steps[11]), 'checkpoint') });
  expect(rest.steps).toHaveLength(8);
  expect(maxDifference(rest.column('pressure:xmax'), whole.column('pressure:xmax').slice(12))).toBeLessThan(1e-5);
});

test.each([
  [{ type: 'outflow' }, 0],
  [{ type: 'pressure', pressure: 7 }, 7],
  [{ type: 'resistance', resistance: 10 }, -20],
  [{ type: 'rcr', proximal: 10, capacitance: 1, distal: 20 }, -60],
  [{ ...coronary, myocardialPressure: 0 }, -2000],
])('fluid that enters by an open boundary pays for its kinetic energy: %j', async (outlet, outside) => {
  // A plug is sucked in through the outlet at the speed 2, so p = P - density 2^2 / 2.
  const sucked = channel(outlet, { ...exactly, fluid: { density: 3, viscosity: 1 } }, { flow: -2, profile: 'plug' });
  const input = withValue(withValue(sucked, 'time', null), 'boundaries.y*.type', 'slip');
  const pressureWith = async (backflow: number | null) =>
    (await recorded(withValue(input, 'boundaries.xmax.backflow', backflow))).last.quantities['pressure:xmax'];
  expect(await pressureWith(null)).toBeCloseTo(outside - 6, 5);
  expect(await pressureWith(0)).toBeCloseTo(outside, 5);
});

test('a pressure inlet is stable by its backflow term', async () => {
  const stenosis = {
    units: 'cgs',
    mesh: { pipe: { length: 3, radius: '0.15 * (1 - 0.5 * exp(-((z - 0.9) / 0.3)^2))', around: 8, along: 16 } },
    fluid: { density: 1.06, viscosity: 0.035 },
    time: { step: 0.002, end: 0.06 },
    boundaries: {
      wall: { type: 'wall' },
      inlet: { type: 'pressure', pressure: '85 mmHg' },
      outlet: { type: 'resistance', resistance: '55 mmHg s/mL' },
    },
  } as CaseInput;
  // The outlet alone would let 85 / 55 mL/s through.
  for (const flow of (await recorded(stenosis)).column('flow:outlet').slice(5))
    expect(flow / (85 / 55)).toBeCloseTo(0.97, 1);
  await expect(recorded(withValue(stenosis, 'boundaries.inlet.backflow', 0))).rejects.toThrow(
    /blown up.*backflow of 0.5 or more on every open boundary/,
  );
});

test.each([{ type: 'wall' }, { type: 'symmetry' }, { type: 'inflow', flow: 1 }, { type: 'velocity', value: [0, 0] }])(
  'only an open boundary takes a backflow term: %j',
  (condition) => {
    expect(() => parseCase(channel({ ...condition, backflow: 0.5 }))).toThrow(
      /xmax\.backflow: This has no effect on this type of boundary; it belongs to outflow/,
    );
  },
);

test('wall shear is exact up to the caps and to a plane of symmetry', async () => {
  // Between plates at y = 0 and 1, u = 6 y (1 - y). The planes of symmetry z = 0 and 1 meet them.
  const { last } = await recorded({
    mesh: { box: { size: [2, 1, 1], cells: [2, 2, 2] } },
    equations: 'stokes',
    fluid: { density: 1, viscosity: 1 },
    boundaries: {
      xmin: { type: 'pressure', pressure: 1024 },
      xmax: { type: 'pressure', pressure: 1000 },
      'y*': { type: 'wall' },
      'z*': { type: 'symmetry' },
    },
    ...exactly,
  });
  const { values } = last.wall?.().pointData.WSS ?? expect.unreachable();
  expect(maxDifference(values, Array(18).fill([6, 0, 0]).flat())).toBeLessThan(1e-6);
});

/** Plane Poiseuille flow along x, with a mean velocity of 1 and so a pressure gradient of 12. */
const plates = (mesh: CaseInput['mesh']): CaseInput => ({
  mesh,
  equations: 'stokes',
  fluid: { density: 1, viscosity: 1 },
  boundaries: {
    xmax: { type: 'outflow' },
    '{xmin,ymin,ymax,zmin,zmax}': { type: 'velocity', value: ['6*y*(1 - y)', 0, 0] },
  },
  ...exactly,
});
const box = boxMesh({ size: [2, 1, 1], cells: [3, 2, 2] });

test('facets without a condition are refused, with their area and place', async () => {
  const [, , ymin] = box.boundaries;
  const boundaries = box.boundaries.with(2, { ...ymin, facets: ymin.facets.subarray(1) });
  const host = hostOf({ 'box.msh': writeGmsh({ ...box, boundaries }) });
  await expect(recorded(plates({ file: 'box.msh' }), { host })).rejects.toThrow(
    /1 facets that the mesh does not tag \(area 0\.1667 around \([\d.]+, 0, [\d.]+\)\) have no condition/,
  );
});

test.each([
  ['wrong', { GlobalNodeID: { components: 1, values: new Float64Array(vertexCount(box)).map((_, k) => 36 - k) } }],
  ['missing', {}],
])('faces find their place on the mesh if their node numbers are %s', async (_, pointData) => {
  const faces = box.boundaries.map(({ name, facets }) => {
    const cells = [...facets].flatMap((facet) => facetVertices(box, facet));
    return [name, writeVtp({ ...box, cellType: 'triangle', cells, pointData })] as const;
  });
  const host = hostOf({ 'box.vtu': writeVtu({ ...box, cellType: 'tetrahedron' }), ...Object.fromEntries(faces) });
  const mesh = { file: 'box.vtu', faces: Object.fromEntries(faces.map(([name]) => [name, { file: name }])) };
  const { last } = await recorded(plates(mesh), { host });
  expect(nodalError(last.fields.pressure, ([x]) => [12 * (2 - x)])).toBeLessThan(1e-6);
});

test.each([
  'direct',
  { method: 'multigrid', iteration: 'minres', schur: { method: 'weighted-mass', tolerance: 1e-12 } },
])('enclosed flow has its exact pressure, of zero mean, with %j', async (preconditioner) => {
  const closed = { '*': { type: 'velocity', value: ['6*y*(1 - y)', 0] } };
  const input = { ...plates({ box: { size: [2, 1], cells: [4, 4] } }), boundaries: closed } as CaseInput;
  const { last, events } = await recorded(withValue(input, 'solver.preconditioner', preconditioner));
  expect(nodalError(last.fields.pressure, ([x]) => [12 * (1 - x)])).toBeLessThan(1e-6);
  expect(JSON.stringify(events.filter(({ type }) => type === 'stage'))).not.toMatch(/ilu2|"block/);
});

/** With one more cell on a facet of `zmin`. All its edges lie on the boundary, and no other cell has its tip. */
function withSpike(mesh: Mesh): Mesh {
  const covered = mesh.boundaries[4].facets[3];
  const [base, tip] = [facetVertices(mesh, covered), vertexCount(mesh)];
  const center = [0, 1].map((axis) => base.reduce((sum, vertex) => sum + mesh.points[3 * vertex + axis] / 3, 0));
  const boundaries = mesh.boundaries.map(({ id, name, facets }) => ({
    id,
    name,
    facets: [...facets].flatMap((facet) =>
      facet === covered ? base.flatMap((_, k) => base.with(k, tip)) : facetVertices(mesh, facet),
    ),
  }));
  const [points, cells] = [
    [...mesh.points, ...center, -0.2],
    [...mesh.cells, ...base, tip],
  ];
  return createMesh({ dimension: 3, points, cells, boundaries });
}

test.each([
  ['auto', undefined],
  ['direct', undefined],
  ['auto', { step: 100, end: 500 }],
])(
  'a cell with no free velocity node still gets its pressure, with %s and the time %j',
  async (preconditioner, time) => {
    const spiked = withSpike(box);
    expect(topology(spiked).exteriorFacets).toHaveLength(topology(box).exteriorFacets.length + 2);
    const input = withValue({ ...plates({ file: 'a.msh' }), time }, 'solver.preconditioner', preconditioner);
    const { last, info } = await recorded(input, { host: hostOf({ 'a.msh': writeGmsh(spiked) }) });
    expect(nodalError(last.fields.velocity, ([, y]) => [6 * y * (1 - y), 0, 0])).toBeLessThan(1e-6);
    expect(nodalError(last.fields.pressure, ([x]) => [12 * (2 - x)])).toBeLessThan(1e-5);
    expect(info).toMatch(/Split 1 cell/);
  },
);
