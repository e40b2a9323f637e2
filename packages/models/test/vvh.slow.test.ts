import { vvhSolver } from '@oseen/models';
import { observedOrders } from '@oseen/tools/testing';
import { expect, test } from 'vitest';
import { cube, sampled, steady } from './support/vvh.js';

test('the middle of a tall, deep slot has the exact cubic profile, to second order', () => {
  const errors = [6, 12].map((nx) => {
    using solver = vvhSolver({ size: [1, 8, 10], cells: [nx, 2 * nx, 3 * nx] });
    // With Re = 6, u3 = x (1 - x) (1 - 2 x) / 2 and psi2 = x^2 (1 - x)^2 / 4.
    const parameters = { rayleigh: 36, prandtl: 1, pseudoTimeStep: 100 };
    const { maxU3, vorticity, streamFunction } = solver.statistics(steady(solver, parameters), parameters);
    expect(maxU3.position).toBeCloseTo(0.5 - Math.sqrt(3) / 6, 1);
    expect(maxU3.value / (Math.sqrt(3) / 36)).toBeCloseTo(1, 1);
    return [Math.abs(vorticity[1] / 0.25 - 1), Math.abs(streamFunction[1] * 64 - 1)];
  });
  for (const k of [0, 1]) expect(Math.log2(errors[0][k] / errors[1][k])).toBeGreaterThan(1.7);
});

test('the heated cube turns the right way, and its fields agree with each other', () => {
  const n = 16;
  using solver = vvhSolver(cube(n));
  const parameters = { rayleigh: 1e4 };
  const state = steady(solver, parameters, undefined, 1e-6);
  const [fields, statistics] = [solver.fields(state), solver.statistics(state, parameters)];
  const vertex = (i, j, k) => i + (n + 1) * (j + (n + 1) * k);

  // The spectral values of Tric, Labrosse and Betrouni (2000), on a coarse grid.
  const { xmin, xmax } = solver.heatFlux(state, parameters);
  expect(Math.abs(xmax / 2.054 - 1)).toBeLessThan(0.02);
  expect(xmin).toBeCloseTo(-xmax, 4);
  expect(Math.abs(statistics.maxU1.value / 0.1984 - 1)).toBeLessThan(0.03);
  expect(fields.velocity[3 * vertex(8, 8, 13)]).toBeGreaterThan(0.19);
  expect(fields.velocity[3 * vertex(2, 8, 8) + 2]).toBeGreaterThan(0.21);
  expect(fields.vorticity[3 * vertex(8, 8, 8) + 1]).toBeGreaterThan(0.9);

  // The first component of u = curl psi.
  const at = vertex(6, 3, 11);
  const slope = (f, stride) => ((f(at + stride) - f(at - stride)) * n) / 2;
  const psi = (c) => (v) => fields.streamFunction[3 * v + c];
  const [u, w] = [fields.velocity, fields.vorticity].map((field) => field.subarray(3 * at, 3 * at + 3));
  expect(Math.abs((slope(psi(2), n + 1) - slope(psi(1), (n + 1) ** 2)) / u[0] - 1)).toBeLessThan(0.1);
  const uw = u[0] * w[0] + u[1] * w[1] + u[2] * w[2];
  expect(fields.normalizedHelicalDensity[at]).toBeCloseTo(Math.abs(uw) / Math.hypot(...u) / Math.hypot(...w), 12);
  expect(fields.bernoulliPressure[at] - fields.pressure[at]).toBeCloseTo(Math.hypot(...u) ** 2 / 2, 12);
  expect(statistics.helicalDistribution.reduce((sum, value) => sum + value) / 50).toBeCloseTo(1, 12);
});

test('a layer that is heated from below forms rolls only above the onset', () => {
  const box = { size: [2, 1, 1], cells: [14, 7, 8] };
  using solver = vvhSolver(box);
  const nusselt = (rayleigh) => {
    const parameters = { rayleigh, walls: { zmin: 1, zmax: 0 } };
    const temperature = sampled(box, (x, y, z) => 1 - z + 0.1 * Math.cos((Math.PI * x) / 2) * Math.sin(Math.PI * z));
    const state = steady(solver, parameters, { ...solver.initialState(parameters), temperature }, 1e-6);
    return solver.heatFlux(state, parameters).zmax;
  };
  expect(nusselt(1200)).toBeCloseTo(1, 1);
  expect(nusselt(8000)).toBeGreaterThan(1.5);
});

test('the helical density at the vertices tends to u . w', () => {
  const errors = [12, 24].map((n) => {
    using solver = vvhSolver(cube(n));
    const {
      velocity: u,
      vorticity: w,
      helicalDensity,
    } = solver.fields(steady(solver, { rayleigh: 3e3 }, undefined, 1e-6));
    const defect = helicalDensity.map((eta, v) =>
      [0, 1, 2].reduce((rest, c) => rest - u[3 * v + c] * w[3 * v + c], eta),
    );
    return Math.sqrt(defect.reduce((sum, value) => sum + value ** 2, 0) / n ** 3);
  });
  expect(observedOrders(errors)[0]).toBeGreaterThan(1.5);
});
