import { simulate } from '@oseen/dataflow';
import { singleProcess } from '@oseen/linalg';
import { maxDifference, onRanks } from '@oseen/tools/testing';
import { of } from 'rxjs';
import { expect, test } from 'vitest';
import { run } from './on-ranks.js';
import { stepsOf } from './solved.js';

const spread = (size, input, files) => onRanks(size, new URL('on-ranks.ts', import.meta.url), 'run', { input, files });
const alone = (input, files) => run(singleProcess, { input, files });

const solver = { tolerance: 1e-11 };
const [wall, fluid] = [{ type: 'wall' }, { density: 1, viscosity: 0.1 }];
/** It is wider than long, so that its caps span the ranks. */
const duct = {
  mesh: { box: { size: [1, 2, 2], cells: [2, 5, 5] } },
  fluid,
  time: { step: 0.1, period: 0.3, end: 0.5 },
  boundaries: {
    xmin: { type: 'inflow', profile: 'womersley', flow: '2 + sin(2*pi*t/0.3)' },
    xmax: { type: 'rcr', proximal: 20, capacitance: 0.01, distal: 100 },
    ymax: { type: 'resistance', resistance: 300 },
    ymin: wall,
    'z*': wall,
  },
  output: {
    forces: ['zmin', 'xmax'],
    probes: { inside: [0.4, 1.1, 0.3], vertex: [0.5, 0.8, 1.2] },
    planes: { middle: { point: [0.4, 1, 1], normal: [1, 0.1, 0] } },
  },
  solver,
};
const heated = {
  mesh: { box: { size: [1, 1], cells: [9, 9] } },
  heat: { rayleigh: 1e4, prandtl: 0.71, reference: 0.5 },
  boundaries: {
    xmin: { ...wall, temperature: 1 },
    xmax: { ...wall, temperature: 0 },
    ymin: { ...wall, temperature: '1 - x' },
    ymax: { ...wall, heatFlux: 0.3 },
  },
  output: { probes: { a: [0.3, 0.6] } },
  solver,
};
const channel = {
  mesh: { box: { size: [3, 1], cells: [18, 6] } },
  fluid,
  time: { step: 0.1, end: 0.4 },
  boundaries: { xmin: { type: 'inflow', meanVelocity: 'sin(3*t)' }, xmax: { type: 'outflow' }, 'y*': wall },
  solver,
};
const blood = { model: 'carreau-yasuda', zeroShearViscosity: 0.5, relaxationTime: 3, index: 0.4 };

function expectAlike(ours, serial) {
  expect(ours.stack).toBeUndefined();
  expect(ours.series.map(Object.keys)).toEqual(serial.series.map(Object.keys));
  const close = (a, b, floor = 0) =>
    expect(maxDifference(a, b)).toBeLessThanOrEqual(1e-6 * Math.max(floor, ...b.map(Math.abs)));
  for (const name of Object.keys(serial.series[0]))
    close(...[ours, serial].map(({ series }) => series.map((row) => row[name])), 1);
  close([ours.vorticity], [serial.vorticity]);
  expect(ours.wall.vertices).toEqual(serial.wall.vertices);
  expect(ours.wall.cells.toSorted()).toEqual(serial.wall.cells.toSorted());
  for (const name of ['WSS', 'TAWSS']) close(ours.wall.pointData[name].values, serial.wall.pointData[name].values);
}

test.each([
  ['blood flow whose caps span ranks', 4, duct],
  ['equal orders', 3, { ...duct, discretization: { elements: 'P1-P1' } }],
  [
    'a rheology, in steady flow',
    2,
    {
      ...channel,
      time: undefined,
      fluid: { ...fluid, rheology: blood },
      boundaries: { ...channel.boundaries, xmin: { type: 'inflow', flow: 1 } },
    },
  ],
  [
    'quadrilaterals, and steps that adapt',
    3,
    {
      ...channel,
      discretization: { elements: 'Q2-Q1' },
      time: { step: 0.02, end: 0.4, adaptive: { tolerance: 1e-3 } },
    },
  ],
  ['subdomains that are factored', 3, { ...channel, solver: { ...solver, preconditioner: 'direct' } }],
  ['steady convection', 3, heated],
  ['convection in time', 5, { ...heated, time: { step: 0.01, end: 0.05 } }],
])('%s: %i ranks give the serial results', async (_, size, input) => {
  const [ranks, serial] = [await spread(size, input), await alone(input)];
  expectAlike(ranks[0], serial);
  for (const { series, nodes } of ranks) {
    expect(series).toEqual(ranks[0].series);
    expect(nodes).toBeLessThan(0.8 * serial.nodes);
  }
});

test('a checkpoint goes from one process to three, to two, and back to one', async () => {
  const until = (end) => ({ ...duct, time: { ...duct.time, end } });
  const filesOf = (ranks) => Object.assign({}, ...ranks.map(({ files }) => files));
  const first = await alone(until(0.2));
  const second = await spread(3, until(0.3), first.files);
  const third = await spread(2, until(0.4), filesOf(second));
  const files = filesOf(third);
  const last = await alone(until(0.6), files);
  expectAlike(
    { ...last, series: [first, second[0], third[0], last].flatMap(({ series }) => series) },
    await alone(until(0.6)),
  );
  await expect(alone(until(0.6), { ...files, 'part-1': filesOf(second)['part-1'] })).rejects.toThrow(
    /part belongs to another/,
  );
});

test.each([
  [
    'a formula that fails at one end',
    { boundaries: { ...channel.boundaries, xmin: { type: 'velocity', value: ['sqrt(0.15-t)', 0] } } },
    /t = 0.2.*xmin.value.0 is NaN/,
  ],
  [
    'a boundary without a condition',
    { boundaries: { xmin: wall, 'y*': wall } },
    /6 facets of "xmax" \(length 1 around/,
  ],
  ['a probe outside', { output: { probes: { far: [9, 0] } } }, /lies 6.00 outside/],
  ['a mesh that is too small', { mesh: { box: { size: [3, 1], cells: [3, 3] } } }, /18 cells are too few for 3/],
])('%s ends all ranks with the same message', async (_, keys, message) => {
  for (const { error } of await spread(3, { ...channel, ...keys })) expect(error).toMatch(message);
});

/** Refusals come before any message, so one rank can stand for all. */
const firstOf = (size) => ({ communicator: { ...singleProcess, size } });

test.each([
  [
    { boundaries: { ...channel.boundaries, 'y*': { type: 'slip' } } },
    /y\*\.type: A slip boundary cannot run on several/,
  ],
  [{ discretization: { elements: 'CR-P0' } }, /elements: CR-P0 cannot/],
  [{ time: undefined, adapt: { tolerance: 0.1 } }, /adapt: Adaptation cannot/],
  [{ solver: { preconditioner: { method: 'block', velocity: 'bddc' } } }, /preconditioner\.velocity: "bddc" cannot/],
  [
    { time: undefined, solver: undefined, equations: 'stokes', discretization: { method: 'spd-stokes' } },
    /method spd-stokes cannot/,
  ],
])('what cannot be spread is refused by name: %j', async (keys, message) => {
  await expect(stepsOf({ ...channel, ...keys }, firstOf(2))).rejects.toThrow(message);
});

test('a stream of cases is refused on several ranks', () => {
  expect(() => simulate(of(channel), firstOf(2))).toThrow(/stream of cases/);
});

test('a mesh that is too large is refused with the ranks that would do', async () => {
  const large = (cells) => ({ ...duct, mesh: { box: { size: [1, 2, 2], cells: [cells, cells, cells] } } });
  await expect(stepsOf(large(36))).rejects.toThrow(/279936 cells are too many.*mpirun -n 2 oseen run --mpi/);
  await expect(stepsOf(large(200))).rejects.toThrow(/48000000 cells are too many.*Run it on 2\d\d processes/);
  await expect(stepsOf(large(200), firstOf(4))).rejects.toThrow(/Run it on 2\d\d processes/);
});
