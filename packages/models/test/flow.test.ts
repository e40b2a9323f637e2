import { Field, given, interpolate, l2Norm } from '@oseen/fem';
import { boxMesh, pipeMesh, topology } from '@oseen/geometry';
import { heapUsage, useThreads } from '@oseen/kernels';
import { sparseDot } from '@oseen/linalg';
import * as models from '@oseen/models';
import { maxDifference, observedOrders } from '@oseen/tools/testing';
import { afterEach, expect, test } from 'vitest';

const { flowVariables, navierStokes, prescribedVelocity } = models;

afterEach(() => expect(heapUsage().used).toBe(0));

const facetsOf = (mesh, pattern) =>
  Int32Array.from(mesh.boundaries.filter(({ name }) => pattern.test(name)).flatMap(({ facets }) => [...facets]));

const present = ({ state }) => state.levels[0].values;

function channel(options) {
  const mesh = boxMesh({ size: [3, 1], cells: [9, 5], grading: [2, 1.5] });
  const variables = flowVariables(mesh);
  const velocity = ([, y]) => [40 * y * (1 - y), 0];
  const model = navierStokes(variables, {
    density: 2,
    viscosity: 0.05,
    velocities: [prescribedVelocity(variables.velocity, facetsOf(mesh, /xmin|y/), velocity)],
    outlets: { end: { facets: facetsOf(mesh, /xmax/) } },
    tolerance: 1e-12,
    ...options,
  });
  const exact = {
    velocity: interpolate(variables.velocity, velocity),
    pressure: interpolate(variables.pressure, ([x]) => 80 * 0.05 * (3 - x)),
  };
  const errorOf = (step) =>
    Math.max(...Object.keys(exact).map((name) => maxDifference(present(step)[name], exact[name])));
  return { model, variables, exact, errorOf };
}

const methods = ['block', 'ilu2', 'direct'].flatMap((kind) => [
  [kind, undefined],
  [kind, { method: 'supg' }],
  [kind, { method: 'supg-grad-div' }],
]);
methods.push(['schwarz', undefined], ['bddc', undefined]);

test.each(methods)('Poiseuille flow is exact with %s and the stabilization %o', (preconditioner, stabilization) => {
  const { model: owned, exact, errorOf } = channel({ preconditioner, stabilization });
  using model = owned;
  expect(errorOf(model.oseen())).toBeLessThan(1e-8);
  const oseen = model.oseen(exact.velocity);
  expect(errorOf(oseen)).toBeLessThan(1e-8);
  expect(oseen.solve.preparations.at(-1).preconditioner).toBe(preconditioner);
  // The pressure of the past is only a guess, so the step has to find it.
  const values = { ...exact, pressure: exact.pressure.map(() => 0) };
  expect(errorOf(model.step({ levels: [0, -0.3].map((time) => ({ time, values })) }, 0.1))).toBeLessThan(1e-8);
});

const taylorGreen = (nu) => ({
  velocity: ([x, y], t) =>
    [Math.sin(x) * Math.cos(y), -Math.cos(x) * Math.sin(y)].map((u) => u * Math.exp(-2 * nu * t)),
  pressure: ([x, y], t) => ((Math.cos(2 * x) + Math.cos(2 * y)) / 4) * Math.exp(-4 * nu * t),
});

/** The velocity, and the errors of velocity and pressure, at the last of `times`, from a given field at t = 0. */
function vortex({ cells, times, nu, elements, stabilization }) {
  const exact = taylorGreen(nu);
  const mesh = boxMesh({ origin: [0.3, 0.1], size: [Math.PI, Math.PI], cells: [cells, cells] });
  const variables = flowVariables(mesh, elements);
  const velocities = [prescribedVelocity(variables.velocity, topology(mesh).exteriorFacets, exact.velocity)];
  using model = navierStokes(variables, { density: 1, viscosity: nu, velocities, stabilization, tolerance: 1e-10 });
  const names = ['velocity', 'pressure'];
  const values = Object.fromEntries(
    names.map((name) => [name, interpolate(variables[name], (x) => exact[name](x, 0))]),
  );
  const { levels } = times.reduce((state, time) => model.step(state, time).state, { levels: [{ time: 0, values }] });
  const errors = names.map((name) => {
    const truth = given((x) => exact[name](x, times.at(-1)), { components: variables[name].components });
    return l2Norm(mesh, new Field(variables[name], levels[0].values[name]).minus(truth));
  });
  return { errors, velocity: levels[0].values.velocity };
}

const evenly = (steps, end) => Array.from({ length: steps }, (_, k) => (end * (k + 1)) / steps);

test.each([
  ['P2-P1', undefined, 2.8, 1.8],
  ['P2-P1', { method: 'supg-grad-div' }, 2.8, 1.8],
  ['P1-P1', undefined, 1.8, 1.3],
])('%s with %o converges in space, with a pressure of zero mean', (elements, stabilization, ...orders) => {
  const errors = [12, 24].map(
    (cells) => vortex({ cells, times: evenly(10, 0.5), nu: 0.05, elements, stabilization }).errors,
  );
  orders.forEach((order, k) => expect(observedOrders(errors.map((pair) => pair[k]))[0]).toBeGreaterThan(order));
});

test('BDF2 is of second order from a single level, on steps that keep changing', () => {
  const uneven = (steps) => evenly(steps, 1).map((time, k) => (k % 2 ? time : time - 0.3 / steps));
  const velocityAfter = (times) => vortex({ cells: 6, times, nu: 0.5 }).velocity;
  const reference = velocityAfter(evenly(400, 1));
  const errors = [12, 24, 48].map((steps) => maxDifference(velocityAfter(uneven(steps)), reference));
  for (const order of observedOrders(errors)) expect(order).toBeGreaterThan(1.8);
});

test('an enclosure refuses a net flux', () => {
  const mesh = boxMesh({ size: [1, 1], cells: [4, 4] });
  const variables = flowVariables(mesh);
  const velocities = [prescribedVelocity(variables.velocity, facetsOf(mesh, /xmin/), ([, y]) => [y * (1 - y), 0])];
  using model = navierStokes(variables, { density: 1, viscosity: 1, velocities });
  expect(() => model.oseen()).toThrow(/0\.1667 flows in and 0\.000 flows out/);
});

function pipeStep(length, resistance = 0, elements = 'P2-P1') {
  const mesh = pipeMesh({ length, radius: 0.5, around: 12, along: 3 * length });
  const variables = flowVariables(mesh, elements);
  const inflow = ([x, y], t) => [0, 0, t * Math.max(0, 1 - 5 * (x * x + y * y))];
  const outlet = { size: 0, respond: () => ({ pressure: 0, resistance }) };
  const facets = facetsOf(mesh, /outlet/);
  using model = navierStokes(variables, {
    density: 1,
    viscosity: 1,
    velocities: [prescribedVelocity(variables.velocity, facetsOf(mesh, /inlet/), inflow)],
    outlets: { outlet: { facets, model: outlet } },
    tolerance: 1e-8,
  });
  const step = model.step(models.restState(variables, 10), 10);
  const { flow, meanPressure } = models.boundaryFunctionals(variables, facets);
  const { velocity, pressure } = present(step);
  return {
    velocity,
    iterations: step.solve.iterations,
    impedance: sparseDot(meanPressure, pressure) / sparseDot(flow, velocity),
  };
}

test.each(['P2-P1', 'P1-P1'])(
  '%s needs hardly more iterations in a pipe ten times as long, or behind a huge resistance',
  (elements) => {
    const { iterations } = pipeStep(4, 0, elements);
    expect(pipeStep(40, 0, elements).iterations).toBeLessThan(1.5 * iterations);
    const blocked = pipeStep(4, 1e7, elements);
    expect(blocked.iterations).toBeLessThan(1.5 * iterations);
    expect(blocked.impedance / 1e7).toBeCloseTo(1, 5);
  },
);

test('one and two threads agree to solver tolerance', () => {
  const team = useThreads(2);
  const threaded = pipeStep(20).velocity;
  team[Symbol.dispose]();
  expect(maxDifference(threaded, pipeStep(20).velocity)).toBeLessThan(1e-5);
});
