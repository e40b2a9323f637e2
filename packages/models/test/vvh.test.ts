import { HeapLimitError, heapUsage, useThreads } from '@oseen/kernels';
import { SolveError } from '@oseen/linalg';
import { vvhSolver } from '@oseen/models';
import { maxDifference } from '@oseen/tools/testing';
import fc from 'fast-check';
import { afterEach, expect, test } from 'vitest';
import { cube, largest, sampled, steady } from './support/vvh.js';

afterEach(() => expect(heapUsage().used).toBe(0));

test('the initial state conducts heat between any two opposite walls of any box', () => {
  const [count, side] = [fc.integer({ min: 4, max: 13 }), fc.integer({ min: 1, max: 30 }).map((tenths) => tenths / 10)];
  const boxes = fc.record({ size: fc.tuple(side, side, side), cells: fc.tuple(count, count, count) });
  const conducts = (box, axis) => {
    using solver = vvhSolver(box);
    const [low, high] = [`${'xyz'[axis]}min`, `${'xyz'[axis]}max`];
    const parameters = { rayleigh: 1, walls: { [low]: 3, [high]: 1 } };
    const state = solver.initialState(parameters);
    const exact = sampled(box, (...x) => 3 - (2 * x[axis]) / box.size[axis]);
    expect(maxDifference(state.temperature, exact)).toBeLessThan(1e-6);
    for (const [wall, flux] of Object.entries(solver.heatFlux(state, parameters))) {
      expect(flux).toBeCloseTo(({ [low]: -2, [high]: 2 }[wall] ?? 0) / box.size[axis], 4);
    }
  };
  fc.assert(fc.property(boxes, fc.nat(2), conducts), { numRuns: 25 });
});

test('fluid that is heated from above tends to rest, under its hydrostatic pressure', () => {
  const [coarse, fine] = [1, 2].map((factor) => {
    const box = { size: [0.8, 0.6, 1], cells: [5 * factor, 4 * factor, 9 * factor] };
    using solver = vvhSolver(box);
    const { velocity, pressure } = solver.fields(steady(solver, { rayleigh: 1e3, walls: { zmin: 0, zmax: 1 } }));
    const exact = sampled(box, (x, y, z) => (z - 0.5) ** 2 / 2 - 1 / 24);
    return { speed: largest(velocity), pressure: maxDifference(pressure, exact) };
  });
  expect(Math.log2(coarse.speed / fine.speed)).toBeGreaterThan(1.5);
  // The filter gives the pressure a zero normal derivative, which costs an order on the walls.
  expect(Math.log2(coarse.pressure / fine.pressure)).toBeGreaterThan(0.9);
});

test.each([
  [1e-3, 20],
  [50, 1e-3],
])('a cube of side %d with a temperature difference of %d is the unit cube in other units', (side, difference) => {
  const nusselt = (length, hot) => {
    using solver = vvhSolver({ size: [length, length, length], cells: [8, 8, 8] });
    const parameters = { rayleigh: 5e3 / length ** 3 / hot, walls: { xmin: hot, xmax: 0 } };
    return (solver.heatFlux(steady(solver, parameters), parameters).xmax * length) / hot;
  };
  expect(nusselt(side, difference)).toBeCloseTo(nusselt(1, 1), 5);
});

test('turning the box, and shifting all temperatures, changes nothing', () => {
  const fluxes = (box, gravity, walls) => {
    using solver = vvhSolver(box);
    const parameters = { rayleigh: 3e3, prandtl: 2, gravity, walls };
    return Object.values(solver.heatFlux(steady(solver, parameters), parameters));
  };
  const first = fluxes({ size: [1, 0.7, 1.3], cells: [9, 5, 10] }, [1, 2, -5], { xmin: 1, xmax: 0, zmax: 0.2 });
  const turned = fluxes({ size: [1.3, 1, 0.7], cells: [10, 9, 5] }, [10, 2, 4], { ymin: 301, ymax: 300, xmin: 300.2 });
  expect(maxDifference(first, [turned[2], turned[3], turned[4], turned[5], turned[1], turned[0]])).toBeLessThan(1e-5);
});

test('the steady state depends on neither the pseudo-time step nor the parameters of earlier steps', () => {
  using solver = vvhSolver({ size: [1, 1, 1], cells: [8, 7, 9] });
  const direct = steady(solver, { rayleigh: 2e3 });
  const other = steady(solver, { rayleigh: 500, gravity: [0, -1, 0], walls: { zmin: 1, ymax: 0 } });
  const continued = steady(solver, { rayleigh: 2e3, pseudoTimeStep: 60 }, other);
  expect(maxDifference(continued.velocity, direct.velocity)).toBeLessThan(1e-5);
  expect(maxDifference(continued.temperature, direct.temperature)).toBeLessThan(1e-5);
});

test('a step is a function of its state alone, on any number of threads', () => {
  const [box, parameters] = [{ size: [1, 1, 1], cells: [21, 18, 19] }, { rayleigh: 1e4 }];
  using solver = vvhSolver(box);
  const { state } = solver.step(solver.initialState(parameters), parameters);
  const checkpoint = structuredClone(state);
  const next = solver.step(state, parameters);
  using resumed = vvhSolver(box);
  using team = useThreads(2);
  const again = resumed.step(checkpoint, parameters);
  team[Symbol.dispose]();
  for (const name of Object.keys(state)) {
    expect(maxDifference(state[name], checkpoint[name])).toBe(0);
    expect(maxDifference(again.state[name], next.state[name])).toBe(0);
  }
});

test.each([
  { size: [1, 1, 1], cells: [33, 17, 23] },
  { size: [1, 1, 1], cells: [60, 5, 11] },
  { size: [1, 0.1, 4], cells: [12, 12, 12] },
])('multigrid keeps the solves short on $cells cells in a box of $size', (box) => {
  using solver = vvhSolver(box);
  const parameters = { rayleigh: 1e4 };
  const { iterations, picardIterations } = solver.step(solver.initialState(parameters), parameters);
  expect(iterations.temperature / picardIterations).toBeLessThanOrEqual(5);
  expect(iterations.velocity / picardIterations).toBeLessThanOrEqual(20);
});

test.each([{ xmin: 1, xmax: 0 }, { ymin: 5 }])('steps go on at rounding error, with walls %o', (walls) => {
  using solver = vvhSolver(cube(6));
  const parameters = { rayleigh: 10, walls };
  let step = { state: solver.initialState(parameters), change: 1 };
  for (let count = 0; count < 40; count++) step = solver.step(step.state, parameters);
  expect(step.change).toBeLessThan(1e-12);
});

test('a step that diverges says so', () => {
  using solver = vvhSolver(cube(8));
  const parameters = { rayleigh: 1e8, pseudoTimeStep: 1e4 };
  const state = solver.initialState(parameters);
  expect(() => solver.step(state, parameters)).toThrow(SolveError);
  expect(() => solver.step(state, parameters)).toThrow(/pseudo-time step of 10000 diverged/);
  state.velocity[400] = NaN;
  expect(() => solver.step(state, { rayleigh: 1e3 })).toThrow(/not finite/);
});

test('bad input is refused with its cause', () => {
  expect(() => vvhSolver(cube(256))).toThrow(HeapLimitError);
  expect(() => vvhSolver(cube(1e6))).toThrow(HeapLimitError);
  expect(() => vvhSolver(cube(3))).toThrow(/at least 4/);
  expect(() => vvhSolver({ size: [1, 1], cells: [8, 8] })).toThrow(/size must be 3 positive/);
  using solver = vvhSolver(cube(4));
  const state = solver.initialState({ rayleigh: 1 });
  const stepWith = (parameters) => () => solver.step(state, { rayleigh: 1, ...parameters });
  expect(stepWith({ rayleigh: 0 })).toThrow(/rayleigh must be a positive/);
  expect(stepWith({ gravity: [0, 0, 0] })).toThrow(/gravity/);
  expect(stepWith({ walls: { top: 1 } })).toThrow(/no wall top/);
  expect(stepWith({ walls: { xmin: NaN } })).toThrow(/xmin needs a finite/);
  expect(stepWith({ walls: { xmin: 'adiabatic' } })).toThrow(/every wall adiabatic/);
  using finer = vvhSolver(cube(5));
  expect(() => finer.fields(state)).toThrow(/5 x 5 x 5 cells needs/);
});
