import { parseCase, readCheckpoint, simulate, withValue, writeCheckpoint } from '@oseen/dataflow';
import { heapUsage } from '@oseen/kernels';
import { BehaviorSubject, lastValueFrom, toArray } from 'rxjs';
import { describe, expect, test } from 'vitest';

async function solved(input, options = {}) {
  let last;
  for await (const step of simulate(input, { threads: 1, ...options })) last = step;
  return last;
}

const eventsOf = (input) => lastValueFrom(simulate(input, { threads: 1 }).events$.pipe(toArray()));

const changed = (input, changes) =>
  Object.entries(changes).reduce((all, [path, value]) => withValue(all, path, value), input);

/** Half a millimetre by one, in SI. */
const channel = {
  units: 'si',
  equations: 'stokes',
  mesh: { box: { size: [1e-3, 5e-4], cells: [4, 3] } },
  fluid: { density: 1060, viscosity: 0.004 },
  boundaries: {
    xmin: { type: 'inflow', meanVelocity: 0.01 },
    xmax: { type: 'outflow', pressure: 2 },
    'y*': { type: 'wall' },
  },
  output: { forces: ['ymin'], probes: { centre: [4e-4, 2.5e-4] } },
};

const step = {
  mesh: {
    outline: {
      boundary: [
        { name: 'wall', to: [1, 0.5] },
        { name: 'wall', to: [1, 0] },
        { name: 'wall', to: [3, 0] },
        { name: 'outlet', to: [3, 1] },
        { name: 'wall', to: [0, 1] },
        { name: 'inlet', to: [0, 0.5] },
      ],
      size: 0.25,
    },
  },
  fluid: { density: 2, viscosity: 0.1 },
  boundaries: { inlet: { type: 'inflow', flow: 0.5 }, outlet: { type: 'outflow' }, wall: { type: 'wall' } },
  discretization: { method: 'weighted-fem-corner' },
  output: { probes: { behind: [2, 0.6] } },
};

const plate = {
  mesh: { box: { size: [1, 1], cells: [16, 16] } },
  heat: { diffusivity: 2, source: 3 },
  boundaries: { 'x*': { type: 'wall', temperature: 'x' }, 'y*': { type: 'wall' } },
  discretization: {
    method: 'fictitious-domain',
    inclusions: {
      wire: { circle: { center: [0.3, 0.3], radius: 0.01 }, temperature: 5 },
      bar: {
        polygon: [
          [0.6, 0.6],
          [0.8, 0.6],
          [0.8, 0.8],
          [0.6, 0.8],
        ],
        temperature: 0,
      },
      oval: { curve: ['0.3 + 0.1*cos(2*pi*t)', '0.7 + 0.05*sin(2*pi*t)'], temperature: 'y' },
    },
  },
  output: { probes: { a: [0.5, 0.5] } },
};

const spd = { ...channel, discretization: { method: 'spd-stokes' } };
const hdg = { ...channel, discretization: { method: 'stabilised-hdg', degree: 2 } };

test.each([
  [spd, {}],
  [spd, { 'discretization.elements': 'Q2-Q2', 'discretization.auxiliarySolver': 'multigrid' }],
  [spd, { 'discretization.stabilization': 'bubbles', 'solver.preconditioner': 'direct' }],
  [hdg, {}],
  [hdg, { 'discretization.normalOutflow': true, 'discretization.symmetric': false }],
])("Poiseuille's flow comes out in every column: %#", async (base, changes) => {
  const before = heapUsage().used;
  const { quantities, wall, derived } = await solved(changed(base, changes));
  const shear = (6 * 0.004 * 0.01) / 5e-4;
  const exact = {
    'flow:xmax': 5e-6,
    'pressure:xmin': 2 + 4 * shear,
    'force:ymin:x': shear * 1e-3,
    'force:ymin:y': -(2 + 2 * shear) * 1e-3,
    'probe:centre:u': 0.015,
  };
  for (const [column, value] of Object.entries(exact)) expect(quantities[column] / value, column).toBeCloseTo(1, 3);
  for (const value of wall().pointData.TAWSS.values) expect(value / shear).toBeCloseTo(1, 3);
  expect(Math.max(...derived.vorticity().values) / (shear / 0.004)).toBeCloseTo(1, 3);
  expect(heapUsage().used).toBe(before);
});

test('least squares warn of the mass that they lose, and a weight on the divergence keeps it', async () => {
  const plug = changed(spd, { 'boundaries.xmin.profile': 'plug' });
  const [plain, weighted] = [
    await eventsOf(plug),
    await eventsOf(withValue(plug, 'discretization.divergenceWeight', 1000)),
  ];
  const warnings = (events) => events.filter(({ level }) => level === 'warning').map(({ message }) => message);
  expect(warnings(plain)).toEqual([expect.stringMatching(/loses mass/)]);
  expect(warnings(weighted)).toEqual([]);
});

test('hybrid DG takes a plane of symmetry', async () => {
  const boundaries = {
    xmin: { type: 'pressure', pressure: 3 },
    xmax: { type: 'outflow' },
    ymin: { type: 'wall' },
    ymax: { type: 'symmetry' },
  };
  const { quantities } = await solved({ ...hdg, boundaries });
  expect(quantities['flow:xmax'] / ((3000 * 5e-4 ** 3) / (3 * 0.004))).toBeCloseTo(1, 8);
});

test('the weighted method finds the corner of a step, and agrees with a finer Taylor-Hood solve', async () => {
  const { quantities } = await solved(step);
  const fine = await solved(
    changed(step, {
      discretization: { stabilization: 'none' },
      'mesh.outline.size': '0.02 + 0.15*sqrt((x-1)^2 + (y-0.5)^2)',
    }),
  );
  for (const column of ['pressure:inlet', 'flow:outlet', 'probe:behind:u'])
    expect(Math.abs(quantities[column] / fine.quantities[column] - 1), column).toBeLessThan(0.02);
});

test('heat balances around inclusions of every kind', async () => {
  const { quantities, fields } = await solved(plate);
  const heats = Object.entries(quantities).filter(([name]) => name.startsWith('heat:'));
  expect(heats.map(([name]) => name.slice(5))).toEqual(['xmin', 'xmax', 'wire', 'bar', 'oval']);
  expect(heats.reduce((sum, [, heat]) => sum + heat, 0)).toBeCloseTo(3 * (1 - 0.04 - Math.PI * 0.0051), 1);
  expect([quantities['heat:wire'] < 0, quantities['heat:bar'] > 0, Object.keys(fields)]).toEqual([
    true,
    true,
    ['temperature'],
  ]);
});

describe('a change', () => {
  const penalised = withValue(hdg, 'discretization.penalty', 30);
  const bubbles = withValue(spd, 'discretization.stabilization', 'bubbles');
  test.each([
    ['discretization.penalty', 60, penalised, 'hybrid terms', 'refreshed'],
    ['fluid.viscosity', 0.1, hdg, 'hybrid terms', 'refreshed'],
    ['boundaries.xmin.meanVelocity', 1, hdg, 'hybrid terms', 'reused'],
    ['discretization.gamma', 3, bubbles, 'least-squares terms', 'refreshed'],
    ['fluid.viscosity', 0.1, spd, 'least-squares terms', 'reused'],
    ['fluid.viscosity', 0.2, { ...step, equations: 'stokes' }, 'weighted terms', 'refreshed'],
    ['discretization.strength', 2, plate, 'inclusions', 'reused'],
    ['discretization.inclusions.wire.temperature', 2, plate, 'inclusions', 'reused'],
    ['discretization', spd.discretization, hdg, 'mesh', 'reused'],
  ])('of %s gives what a fresh run does', async (path, value, start, stage, action) => {
    const [cases, next, events] = [new BehaviorSubject(start), withValue(start, path, value), []];
    await new Promise((complete, error) =>
      simulate(cases, { threads: 1 }).events$.subscribe({
        next(event) {
          events.push(event);
          if (event.type !== 'finished' || cases.value === next) return;
          cases.next(next);
          cases.complete();
        },
        complete,
        error,
      }),
    );
    expect(events.findLast((event) => event.stage === stage).action).toBe(action);
    const { quantities } = events.findLast(({ type }) => type === 'step').step;
    for (const [column, fresh] of Object.entries((await solved(next)).quantities))
      expect(quantities[column]).toBeCloseTo(fresh, 9);
  });
});

test('a checkpoint of BDM fields can be resumed', async () => {
  const first = await solved(hdg);
  const again = await solved(hdg, { resume: readCheckpoint(writeCheckpoint(first), 'checkpoint') });
  expect(again.quantities).toEqual(first.quantities);
});

test.each([spd, hdg, step, plate])('a parsed case parses to itself: %#', (input) => {
  expect(parseCase(parseCase(input))).toEqual(parseCase(input));
});

test.each([
  [spd, { equations: 'navier-stokes' }, /^equations: .*"equations: stokes"/],
  [spd, { time: { step: 1, end: 2 } }, /^time: The SPD/],
  [spd, { 'discretization.elements': 'P1-P0' }, /^discretization.elements: .*P1-P1, P1-P2/],
  [spd, { 'discretization.penalty': 1 }, /belongs to the method stabilised-hdg/],
  [spd, { 'boundaries.xmax': { type: 'slip' } }, /^boundaries.xmax.type: .*wall, velocity/],
  [spd, { 'boundaries.xmax': { type: 'wall' } }, /no boundary is open/],
  [hdg, { 'boundaries.xmax': { type: 'wall' } }, /no boundary is open/],
  [hdg, { 'discretization.method': 'hdg' }, /Did you mean|The choices are/],
  [hdg, { 'fluid.darcy': 1 }, /^fluid.darcy: Hybrid DG cannot/],
  [hdg, { mesh: { box: { size: [1, 1, 1], cells: [1, 1, 1] } } }, /^mesh: .*triangle.*3D/],
  [channel, { 'discretization.method': 'weighted-fem-corner' }, /no re-entrant corner/],
  [step, { 'discretization.corner': [2, 0.5] }, /^discretization.corner: .*\(1, 0.5\)/],
  [step, { 'discretization.basisExponent': -0.49 }, /270 degrees/],
  [plate, { 'discretization.inclusions.wire.circle.center': [1, 0.5] }, /leaves the mesh/],
  [plate, { 'discretization.inclusions.oval.curve': ['t/2', 't/2'] }, /oval: The curve must end/],
  [plate, { fluid: { density: 1, viscosity: 2 } }, /^fluid.viscosity: .*cannot use/],
])('refusal %#', async (base, changes, message) => {
  await expect(async () => solved(changed(base, changes))).rejects.toThrow(message);
});
