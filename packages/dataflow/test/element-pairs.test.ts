import { parseCase, readCheckpoint, simulate, withValue, writeCheckpoint } from '@oseen/dataflow';
import { boxMesh, cellCount } from '@oseen/geometry';
import { writeGmsh } from '@oseen/io';
import { heapUsage } from '@oseen/kernels';
import { lastValueFrom, BehaviorSubject, tap, toArray } from 'rxjs';
import { afterEach, describe, expect, test } from 'vitest';
import { runDifference } from './cases.js';
import { nodalError, solved, stepsOf } from './solved.js';

afterEach(() => expect(heapUsage().used).toBe(0));

/** Poiseuille flow with a drop in pressure of 12, a wall shear of 3 and a force of 6 on each wall. */
const channel = (elements, stabilization?, cells = [4, 4], others = {}) => ({
  mesh: { box: { size: [2, 1], cells } },
  equations: 'stokes',
  fluid: { density: 2, viscosity: 0.5 },
  boundaries: { xmin: { type: 'inflow', flow: 1 }, xmax: { type: 'outflow' }, 'y*': { type: 'wall' } },
  discretization: { elements, stabilization },
  solver: { tolerance: 1e-10 },
  output: { forces: ['ymin'], probes: { middle: [1, 0.5] } },
  ...others,
});

function poiseuilleError({ quantities, wall }) {
  const shear = [...wall().pointData.TAWSS.values].sort();
  const ratios = [
    quantities['flow:xmax'],
    quantities['pressure:xmin'] / 12,
    quantities['force:ymin:x'] / 6,
    quantities['probe:middle:u'] / 1.5,
    shear[shear.length >> 1] / 3,
  ];
  return Math.max(...ratios.map((ratio) => Math.abs(ratio - 1)));
}

describe('flow, pressure, force, probe and wall shear of Poiseuille flow', () => {
  test.each([
    ['P3-P2', undefined],
    ['Q2-Q1', { method: 'supg', strength: 0.3 }],
    ['P2-dP1', 'edge-residual'],
    ['P2-P2', 'usfem'],
    ['Q2-Q2', 'pressure-gradient-projection'],
  ])('are exact with %s and %o', async (elements, stabilization) => {
    expect(poiseuilleError(await solved(channel(elements, stabilization)))).toBeLessThan(1e-7);
  });

  test.each([
    ['P1-P0', undefined],
    ['CR-P0', undefined],
    ['DSSY-Q1', undefined],
    ['P1-P1', 'multiscale'],
  ])('converge with %s', async (elements, stabilization) => {
    const error = async (n) => poiseuilleError(await solved(channel(elements, stabilization, [2 * n, n])));
    const [coarse, fine] = [await error(8), await error(16)];
    expect(fine).toBeLessThan(Math.min(0.04, coarse / 1.5));
  });
});

test('Brinkman flow between periodic ends has its exact profile, with the drag in any unit', async () => {
  const { fields } = await solved({
    units: 'cgs',
    mesh: { box: { size: [1, 2], cells: [2, 12] } },
    fluid: { density: 3, viscosity: 0.5, darcy: '2000 Pa s/m^2' },
    bodyForce: [2, 0],
    boundaries: { 'x*': { type: 'periodic' }, 'y*': { type: 'wall' } },
    discretization: { elements: 'Q3-dQ1' },
  });
  expect(nodalError(fields.velocity, ([, y]) => [1 - Math.cosh(2 * (y - 1)) / Math.cosh(2), 0])).toBeLessThan(2e-5);
});

test.each([
  ['P1-P1', 'residual-based'],
  ['P1-P1', 'usfem'],
  ['P1-P1', { method: 'multiscale', variant: 'projected' }],
  ['P1-P1', { method: 'pressure-gradient-projection', mass: 'lumped' }],
])('%s with %o keeps a plug that accelerates through a porous medium exact', async (elements, stabilization) => {
  const { fields } = await solved(
    channel(elements, stabilization, [3, 2], {
      fluid: { density: 2, viscosity: 0.5, darcy: 7 },
      time: { step: 0.1, end: 0.3 },
      initial: { velocity: [1, 0] },
      boundaries: {
        xmin: { type: 'velocity', value: ['1 + t', 0] },
        xmax: { type: 'outflow' },
        'y*': { type: 'slip' },
      },
    }),
  );
  expect(nodalError(fields.pressure, ([x]) => [(2 + 7 * 1.3) * (2 - x)])).toBeLessThan(1e-7);
});

test.each(['DSSY-Q1', 'CR-P0'])('%s carries heat, and resumes from a checkpoint', async (elements) => {
  const input = channel(elements, undefined, [4, 3], {
    equations: 'navier-stokes',
    time: { step: 0.1, end: 0.4 },
    heat: { diffusivity: 0.1, expansion: 2, gravity: [0, -1], reference: 0 },
    boundaries: {
      xmin: { type: 'inflow', flow: 't', temperature: 1 },
      xmax: { type: 'outflow' },
      'y*': { type: 'wall' },
    },
  });
  const steps = await stepsOf(input);
  const resumed = await stepsOf(input, { resume: readCheckpoint(writeCheckpoint(steps[1]), 'checkpoint') });
  expect(runDifference(steps.slice(2), resumed)).toBeLessThan(1e-8);
  expect(steps[3].quantities['flow:xmax']).toBeCloseTo(0.4, 8);
});

describe('cells', () => {
  const host = { read: () => writeGmsh(boxMesh({ size: [2, 1], cells: [3, 2], pattern: 'tensor' })) };

  test.each([
    ['Q2-Q1', { file: 'quadrilaterals.msh' }, 6],
    ['P2-P1', { file: 'quadrilaterals.msh' }, 12],
    ['Q2-Q1', { box: { size: [2, 1], cells: [3, 2], pattern: 'diagonal' }, split: 'quadrilaterals' }, 36],
    ['P2-dP1', { box: { size: [2, 1], cells: [3, 2] }, split: 'barycentric' }, 36],
  ])('for %s from %o', async (elements, mesh, cells) => {
    const step = await solved(channel(elements, undefined, [], { mesh }), { host });
    expect(cellCount(step.fields.velocity.space.mesh)).toBe(cells);
    expect(poiseuilleError(step)).toBeLessThan(1e-7);
  });
});

const cube = {
  mesh: { box: { size: [1, 1, 1], cells: [2, 2, 2] } },
  boundaries: { '*': { type: 'wall' } },
  output: {},
};

test.each([
  ['P1-P1', 'none', {}, /no stable pressure.*choices are residual-based, usfem, edge-residual, multiscale/],
  ['P2-dP1', 'none', {}, /mesh.split: barycentric.*choices are edge-residual/],
  ['P2-P0', 'none', cube, /no stable pressure in 3D/],
  ['P1-P1', 'multiscale', cube, /for P1-P1 in 2D.*choices are residual-based/],
  ['P1-P0', undefined, { equations: 'navier-stokes' }, /equations: stokes.*choose other elements/],
  ['P1-P0', undefined, { time: { step: 1, end: 1 } }, /for steady flow/],
  ['P2-P2', { method: 'pressure-gradient-projection', mass: 'lumped' }, {}, /degree 1/],
  ['P1-P1', { method: 'usfem', beta: 1 }, {}, /stabilization.beta/],
  ['P1-P0', { method: 'edge-residual', beta: 0 }, {}, /stabilization.beta.*at least/],
  ['P4-P3', undefined, {}, /not a pair of elements.*P3, P1b/],
  ['Q2-Q1', undefined, { mesh: { box: { size: [2, 1], cells: [2, 2], pattern: 'diagonal' } } }, /mesh.split/],
  ['CR-P0', undefined, { solver: { preconditioner: 'block' } }, /continuous pressure.*direct/],
  [
    'CR-P0',
    undefined,
    { fluid: { density: 1, viscosity: 1, rheology: { model: 'power-law', index: 0.5 } } },
    /rheology/,
  ],
  ['Q3-Q2', undefined, { ...cube, mesh: { box: { size: [1, 1, 1], cells: [20, 20, 20] } } }, /too many/],
])('%s with %o is refused for %j', async (elements, stabilization, others, message) => {
  await expect(solved(channel(elements, stabilization, [2, 2], others))).rejects.toThrow(message);
});

test.each([
  ['P1-P0', 'edge-residual', 'beta'],
  ['P1-P1', 'pressure-gradient-projection', 'strength'],
])('with %s and %s, a new %s redoes only its own terms', async (elements, stabilization, option) => {
  const first = channel(elements, stabilization);
  const second = withValue(first, `discretization.stabilization.${option}`, 0.7);
  expect(parseCase(parseCase(second))).toEqual(parseCase(second));
  const cases = new BehaviorSubject(first);
  const send = ({ type }) => type === 'finished' && (cases.value === first ? cases.next(second) : cases.complete());
  const events = await lastValueFrom(simulate(cases, { threads: 1 }).events$.pipe(tap(send), toArray()));
  const later = events.slice(events.findIndex(({ type }) => type === 'finished'));
  const redone = later.filter(({ type, action }) => type === 'stage' && action !== 'reused');
  expect(redone.map(({ stage, action }) => `${stage} ${action}`).sort()).toEqual([
    'Newton solver refreshed',
    'preconditioner refreshed',
    'stabilization refreshed',
  ]);
  const [before, after] = events.flatMap(({ step }) => (step ? [[step]] : []));
  expect(runDifference(after, await stepsOf(second))).toBeLessThan(1e-8);
  expect(runDifference(after, before)).toBeGreaterThan(1e-3);
});

test('steps so short that the method adds viscosity are warned of', async () => {
  const warnings = async (step) => {
    const input = channel('P1-P1', 'multiscale', [8, 4], { time: { step, end: step } });
    const events = await lastValueFrom(simulate(input, { threads: 1 }).events$.pipe(toArray()));
    return events.filter(({ message }) => /times the fluid's viscosity/.test(message ?? '')).length;
  };
  expect([await warnings(1), await warnings(0.001)]).toEqual([0, 1]);
});
