import { simulate, withValue } from '@oseen/dataflow';
import { heapUsage } from '@oseen/kernels';
import { observedOrders } from '@oseen/tools/testing';
import fc from 'fast-check';
import { BehaviorSubject, lastValueFrom, tap, toArray } from 'rxjs';
import { afterEach, describe, expect, test } from 'vitest';
import { channel, runDifference, stepsOf } from './cases.js';

afterEach(() => expect(heapUsage().used).toBe(0));

const changed = (input, changes) =>
  Object.entries(changes).reduce((next, [path, value]) => withValue(next, path, value), input);

/** Runs a case, and sends each burst of cases after its number of steps (or at the end). Gives all events. */
function eventsWith(first, bursts, options = {}) {
  const [cases, waiting] = [new BehaviorSubject(first), [...bursts]];
  let steps = 0;
  const send = ({ type }) => {
    if (type !== 'finished' && type !== 'rejected' && (type !== 'step' || ++steps < waiting[0]?.after)) return;
    steps = 0;
    for (const input of waiting.shift()?.cases ?? []) cases.next(input);
    if (waiting.length === 0) cases.complete();
  };
  return lastValueFrom(simulate(cases, { threads: 1, ...options }).events$.pipe(tap(send), toArray()));
}

const stepsIn = (events) => events.flatMap((event) => (event.type === 'step' ? [event.step] : []));

const RCR = { type: 'rcr', proximal: 50, capacitance: 1e-3, distal: 800, initialPressure: 100 };
const THINNING = { model: 'carreau-yasuda', zeroShearViscosity: 0.2, relaxationTime: 0.1, index: 0.4 };

describe('what a change redoes', () => {
  /** What was done to each stage between steps 2 and 3. */
  async function actionsAfter(changes, base) {
    const first = withValue(base, 'solver.reuse', 100);
    const events = await eventsWith(first, [{ after: 2, cases: [changed(first, changes)] }]);
    const [from, to] = [2, 3].map((index) => events.findIndex(({ step }) => step?.index === index));
    const stages = events.slice(from, to).filter(({ type }) => type === 'stage');
    expect(new Set(stages.map(({ stage }) => stage)).size).toBe(stages.length);
    return Object.fromEntries(stages.map(({ stage, action }) => [stage, action]));
  }

  const COSTLY = [
    'mesh',
    'spaces',
    'patterns',
    'constraints',
    'Galerkin terms',
    'stabilization',
    'system',
    'pressure Laplacian',
    'preconditioner',
  ];
  const weights = { stabilization: 'refreshed', system: 'refreshed', preconditioner: 'refreshed' };
  const allBut = (...kept) =>
    Object.fromEntries(COSTLY.filter((name) => !kept.includes(name)).map((name) => [name, 'computed']));

  test.each([
    [{ 'output.probes.a': [1, 0.5] }, { probes: 'computed', 'boundary values': 'reused' }],
    [{ 'boundaries.xmin.meanVelocity': 2 }, { 'boundary values': 'computed' }],
    [{ 'boundaries.xmax.pressure': 7 }, { 'boundary values': 'computed' }],
    [{ 'boundaries.xmax.backflow': 1 }, { backflow: 'refreshed' }],
    [{ 'time.end': 0.4 }, {}],
    [{ 'fluid.viscosity': 0.1 }, weights],
    [{ 'fluid.density': 2 }, weights],
    [{ 'fluid.darcy': 2 }, weights],
    [{ 'time.step': 0.04 }, weights],
    [
      { 'discretization.stabilization': { method: 'supg-grad-div', strength: 0.2 } },
      { stabilization: 'refreshed', preconditioner: 'refreshed' },
    ],
    [
      { 'discretization.stabilization': 'none' },
      { stabilization: 'computed', system: 'computed', preconditioner: 'computed' },
    ],
    [{ 'solver.tolerance': 1e-6 }, {}],
    [{ 'solver.preconditioner': 'direct' }, { preconditioner: 'computed', 'pressure Laplacian': undefined }],
    [{ 'discretization.elements': 'P1-P1' }, allBut('mesh')],
    [{ 'mesh.refine': 1 }, allBut()],
    [{ 'boundaries.xmax': RCR }, { outlets: 'computed' }],
    [
      { 'boundaries.xmax.distal': 900, 'boundaries.xmax.proximal': 60 },
      { outlets: 'computed' },
      { 'boundaries.xmax': RCR },
    ],
    [{ 'fluid.rheology.index': 0.6 }, { ...weights, rheology: 'refreshed' }, { 'fluid.rheology': THINNING }],
    [{ 'fluid.viscosity': 0.1 }, weights, { 'discretization.elements': 'P1-P1' }],
  ])('%o', async (changes, expected, base = {}) => {
    const actions = await actionsAfter(changes, changed(channel, base));
    const wanted = { ...Object.fromEntries(COSTLY.map((name) => [name, 'reused'])), ...expected };
    expect(Object.fromEntries(Object.keys(wanted).map((name) => [name, actions[name]]))).toEqual(wanted);
  });
});

const CHANGES = {
  'fluid.viscosity': [0.01, 0.3, -1],
  'fluid.density': [0.5, 3],
  'time.step': [0.03, 0.1],
  'time.end': [0.2, 0.35],
  'mesh.box.cells': [[4, 3], [5, 5], [5]],
  'mesh.box.size': [[2, 1]],
  'boundaries.xmin': [
    { type: 'inflow', flow: '3*t', profile: 'plug' },
    { type: 'velocity', value: ['9*t*y*(1-y)', 0] },
    { type: 'outflow', pressure: '40*t' },
    { type: 'velocity', value: [1] },
  ],
  'boundaries.xmax': [
    { type: 'outflow', backflow: 0, pressure: 't' },
    { type: 'resistance', resistance: 300, backflow: 1 },
    RCR,
    null,
  ],
  discretization: [
    { elements: 'P1-P1' },
    { stabilization: 'none' },
    { stabilization: { method: 'supg', strength: 0.3 } },
  ],
  'solver.preconditioner': ['block', 'ilu2', 'direct'],
  'fluid.rheology': [THINNING, null],
  'boundaries.y*': [{ type: 'slip' }, { type: 'periodic' }],
  heat: [{ diffusivity: 0.1, source: 1, expansion: 2, gravity: [0, -1], reference: 0 }, null],
  time: [null, { step: 0.05, period: 0.1, cycles: 2 }],
  'solver.reuse': [1, 3, 'auto'],
  'output.probes': [{ a: [1, 0.3] }, { b: [50, 0] }],
};

test('after any sequence of changes, valid or not, a restarted run equals a fresh run of the last valid case', async () => {
  const change = fc.constantFrom(
    ...Object.entries(CHANGES).flatMap(([path, values]) => values.map((value) => ({ [path]: value }))),
  );
  const sequence = fc.array(fc.record({ change, after: fc.integer({ min: 1, max: 8 }) }), {
    minLength: 1,
    maxLength: 6,
  });
  await fc.assert(
    fc.asyncProperty(sequence, async (edits) => {
      let [valid, fresh] = [channel, await stepsOf(channel)];
      const bursts = [];
      for (const { change, after } of edits) {
        const next = changed(valid, change);
        bursts.push({ after, cases: [next] });
        await stepsOf(next).then(
          (steps) => ([valid, fresh] = [next, steps]),
          () => {},
        );
      }
      const events = await eventsWith(channel, [...bursts, { after: 1, cases: [valid] }], { onChange: 'restart' });
      const restarted = stepsIn(events.slice(events.findLastIndex(({ type }) => type === 'started')));
      expect(runDifference(restarted, fresh)).toBeLessThan(1e-7);
    }),
    { numRuns: 20 },
  );
});

test('a burst is one change, and an invalid change is reported while the run goes on unchanged', async () => {
  const thicker = (viscosity) => withValue(channel, 'fluid.viscosity', viscosity);
  const burst = await eventsWith(channel, [{ after: 2, cases: [0.1, 0.2, 0.3, -1].map(thicker) }]);
  expect(burst.filter(({ type }) => type === 'started').map((event) => event.case.fluid.viscosity)).toEqual([
    0.04, 0.3,
  ]);
  expect(burst.filter(({ type }) => type === 'rejected')).toHaveLength(1);

  // This one is refused only after a new mesh and all its matrices have been built.
  const late = changed(thicker(1), { 'mesh.refine': 1, 'output.probes.far': [9, 9] });
  const events = await eventsWith(channel, [{ after: 2, cases: [late] }]);
  expect(events.find(({ type }) => type === 'rejected').error.message).toMatch(/outside the mesh/);
  expect(runDifference(stepsIn(events), await stepsOf(channel))).toBe(0);
});

const smooth = changed(channel, {
  'boundaries.xmin.meanVelocity': '5*sin(3*t)^3',
  'time.end': 0.6,
  'discretization.stabilization': 'none',
});
const inletPressure = (steps) => steps.at(-1).quantities['pressure:xmin'];

test('carrying on stays of second order when the step changes', async () => {
  const reference = inletPressure(await stepsOf(withValue(smooth, 'time.step', 0.001)));
  const errors = [];
  for (const n of [10, 20, 40]) {
    // The change comes one step before the end too, where a first-order step would show in the pressure.
    const stepped = (step) => withValue(smooth, 'time.step', step);
    const bursts = [
      { after: n, cases: [stepped(0.15 / n)] },
      { after: 2 * n - 2, cases: [stepped(0.3 / n)] },
    ];
    const steps = stepsIn(await eventsWith(stepped(0.3 / n), bursts));
    expect(steps).toHaveLength(3 * n - 1);
    errors.push(Math.abs(inletPressure(steps) - reference));
  }
  for (const order of observedOrders(errors)) expect(order).toBeGreaterThan(1.8);
});

test('carrying on moves the fields to a new mesh', async () => {
  const probed = changed(smooth, { 'time.step': 0.02, 'mesh.refine': 1, 'output.probes.a': [1.4, 0.3] });
  const finer = withValue(probed, 'mesh.box.cells', [7, 5]);
  const moved = stepsIn(await eventsWith(probed, [{ after: 20, cases: [finer] }]));
  const fresh = await stepsOf(finer);
  expect(moved.map(({ time }) => time)).toEqual(fresh.map(({ time }) => time));
  expect(moved[20].fields.velocity.space.size).toBe(fresh[20].fields.velocity.space.size);
  expect(moved[20].quantities['probe:a:u'] / fresh[20].quantities['probe:a:u']).toBeCloseTo(1, 2);
});

test('adaptive steps follow the tolerance, and shorten for a pulse', async () => {
  const pulse = changed(smooth, {
    'boundaries.xmin.meanVelocity': '5*t^3 + 3*exp(-((t - 0.4)/0.03)^2)',
    'time.step': 0.002,
    'output.probes.a': [1.5, 0.15],
  });
  const final = (steps) => steps.at(-1).quantities['probe:a:u'];
  const reference = final(await stepsOf(withValue(pulse, 'time.step', 0.0005)));
  const [loose, tight] = await Promise.all(
    [1e-3, 1e-5].map((tolerance) => stepsOf(withValue(pulse, 'time.adaptive', { tolerance }))),
  );
  expect(Math.abs(final(tight) - reference)).toBeLessThan(0.2 * Math.abs(final(loose) - reference));
  const stepAt = (time) => {
    const k = loose.findIndex((step) => step.time > time);
    return loose[k].time - loose[k - 1].time;
  };
  expect(stepAt(0.4)).toBeLessThan(0.4 * stepAt(0.55));
  expect([loose.at(-1).time, loose.length < 150]).toEqual([0.6, true]);
});
