import { parseCase, readCheckpoint, simulate, writeCheckpoint, type SimulationEvent } from '@oseen/dataflow';
import { facetNodes, nodePoint } from '@oseen/fem';
import { writeGmsh } from '@oseen/io';
import { heapUsage } from '@oseen/kernels';
import { BehaviorSubject, lastValueFrom, tap, toArray } from 'rxjs';
import { expect, test } from 'vitest';
import { channel, runDifference } from './cases.js';

/** Stokes flow into a channel, whose plug is at odds with the walls at the inlet's corners. */
const entry = {
  mesh: { box: { size: [2, 1], cells: [4, 2] } },
  equations: 'stokes',
  fluid: { density: 1, viscosity: 1 },
  boundaries: {
    xmin: { type: 'velocity', value: ['(y*(1 - y))^0.75', 0] },
    xmax: { type: 'resistance', resistance: 3 },
    'y*': { type: 'wall' },
  },
  solver: { tolerance: 1e-10 },
  adapt: { tolerance: 0.03 },
};

function digest(events: SimulationEvent[]) {
  const of = (type) => events.filter((event) => event.type === type);
  const [steps, levels] = ['step', 'level'].map((type) => of(type).map(({ step }) => step));
  return { steps, levels, last: steps.at(-1), said: of('notice').at(-1) };
}
const run = async (input, options = {}) =>
  digest(await lastValueFrom(simulate(input, { threads: 1, ...options }).events$.pipe(toArray())));
const resumeFrom = (step) => ({ resume: readCheckpoint(writeCheckpoint(step), 'checkpoint') });
const sizes = ({ adapted }) => adapted.levels.map(({ unknowns }) => unknowns);

test('steady flow is one step, on a mesh that meets the tolerance and can be used again', async () => {
  const before = heapUsage().used;
  const { steps, levels, last, said } = await run(entry);
  expect(steps).toHaveLength(1);
  expect(levels.length).toBeGreaterThan(2);
  expect(last.adapted.levels.map(({ estimate }) => estimate <= 0.03)).toEqual(levels.map((step) => step === last));
  expect(said.message).toMatch(/3% is met/);
  expect(Math.hypot(...last.derived.indicator().values)).toBeCloseTo(last.adapted.levels.at(-1).estimate, 12);
  expect(heapUsage().used).toBe(before);

  const host = { read: () => writeGmsh(last.adapted.grid.mesh) };
  const plain = await run({ ...entry, adapt: undefined, mesh: { file: 'adapted.msh' } }, { host });
  expect(runDifference(plain.steps, steps)).toBeLessThan(1e-8);

  const resumed = await run(entry, resumeFrom(levels[1]));
  expect(resumed.levels).toHaveLength(levels.length - 2);
  expect(sizes(resumed.last)).toEqual(sizes(last));
  expect(runDifference(resumed.steps, steps)).toBeLessThan(1e-8);
});

test('at the limit the run warns and keeps its last result; a higher limit goes on, and another fluid starts again', async () => {
  const limited = { ...entry, adapt: { tolerance: 1e-6, maxUnknowns: 200 } };
  const raised = { ...entry, adapt: { tolerance: 1e-6, maxUnknowns: 350 } };
  const [cases, later] = [new BehaviorSubject(limited), [raised, { ...raised, fluid: { density: 1, viscosity: 2 } }]];
  const goOn = ({ type }) => type === 'finished' && (later.length > 0 ? cases.next(later.shift()) : cases.complete());
  const events = await lastValueFrom(simulate(cases, { threads: 1 }).events$.pipe(tap(goOn), toArray()));
  const { steps, levels, said } = digest(events);
  expect(said).toMatchObject({ level: 'warning', message: expect.stringMatching(/not met.*Raise adapt.maxUnknowns/) });
  const [first, second, third] = steps.map(sizes);
  expect(steps.map(({ adapted }) => adapted.levels.at(-1).outcome)).toEqual(['limit', 'limit', 'limit']);
  expect(steps[0].fields.velocity.space.size + steps[0].fields.pressure.space.size).toBe(first.at(-1));
  expect(first.at(-1)).toBeLessThanOrEqual(200);
  expect(second.at(-1)).toBeGreaterThan(200);
  expect(third).toEqual(second);
  expect(levels).toHaveLength(second.length + 1 + third.length);
});

test('a pulsatile run refines between cycles, and resumes exactly within a cycle and at its end', async () => {
  const input = {
    ...channel,
    mesh: { box: { size: [2, 1], cells: [4, 2] } },
    time: { step: 0.125, period: 0.5, cycles: 3 },
    boundaries: {
      ...channel.boundaries,
      xmin: { type: 'inflow', meanVelocity: 'sin(2*pi*t)^2' },
      xmax: { type: 'rcr', proximal: 1, capacitance: 0.1, distal: 5 },
    },
    discretization: { stabilization: 'none' },
    adapt: { tolerance: 1e-3 },
  };
  const { steps, last, said } = await run(input);
  expect(steps.map(({ fields }) => fields.velocity.space.size + fields.pressure.space.size)).toEqual(
    sizes(last).flatMap((size) => [size, size, size, size]),
  );
  expect(new Set(sizes(last)).size).toBe(3);
  expect(last.adapted.levels[2].estimate).toBeLessThan(last.adapted.levels[1].estimate);
  expect(said.message).toMatch(/not met.*more cycles/);
  for (const index of [6, 8]) {
    const resumed = await run(input, resumeFrom(steps[index - 1]));
    expect(runDifference(resumed.steps, steps.slice(index))).toBeLessThan(1e-8);
    expect(resumed.last.adapted.levels[2].estimate).toBeCloseTo(last.adapted.levels[2].estimate, 7);
  }
});

test('new nodes lie on a round boundary', async () => {
  const { levels } = await run({
    ...entry,
    mesh: { outline: { boundary: { name: 'rim', center: [0, 0], radius: 1 }, size: 0.8 } },
    boundaries: { rim: { type: 'velocity', value: ['-y*x^4', 'x^5'] } },
    adapt: { maxUnknowns: 500 },
  });
  const radii = levels.map(({ fields: { velocity } }) =>
    [...facetNodes(velocity.space, velocity.space.mesh.boundaries[0].facets)].map((node) =>
      Math.hypot(...nodePoint(velocity.space, node)),
    ),
  );
  expect(radii.at(-1).length).toBeGreaterThan(radii[0].length);
  for (const radius of radii.at(-1)) expect(radius).toBeCloseTo(1, 12);
});

test.each([
  [{ adapt: { estimator: 'residul' } }, /adapt.estimator.*residual/],
  [{ adapt: { estimator: 'goal' } }, /adapt.goal.*missing/],
  [{ adapt: { estimator: 'residual', goal: { heat: 'xmin' } } }, /no effect/],
  [{ adapt: { goal: { force: 'ymin' } } }, /component/],
  [{ adapt: { goal: { force: 'ymin', component: 'z' } } }, /2D/],
  [{ adapt: { goal: { heat: 'xmin' } } }, /no given temperature/],
  [{ adapt: { goal: { pressureDrop: ['xmin', 'outlet'] } } }, /no boundary "outlet"/],
  [{ adapt: { estimator: 'hierarchical' } }, /P1 velocity/],
  [{ adapt: { estimator: 'edge-residual' } }, /stabilization edge-residual/],
  [{ adapt: { fraction: 1.5 } }, /at most 1/],
  [{ time: { step: 0.1, end: 1 } }, /between cycles/],
  [{ time: { step: 0.1, period: 1, cycles: 1 }, adapt: { goal: { pressureDrop: ['xmin', 'xmax'] } } }, /for steady/],
  [{ discretization: { elements: 'Q2-Q1' } }, /refined locally/],
])('%j is refused', async (change, message) => {
  await expect(run({ ...entry, ...change })).rejects.toThrow(message);
});

test('a parsed case parses to itself', () => {
  const parsed = parseCase({ ...entry, adapt: { goal: { force: 3, component: 'x' }, tolerance: '1/100' } });
  expect(parseCase(parsed)).toEqual(parsed);
});
