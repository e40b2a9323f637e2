import { interpolate } from '@oseen/fem';
import { boxMesh } from '@oseen/geometry';
import { inflow, powerLaw, rcrOutlet, stateAtPressure, WallShear } from '@oseen/hemodynamics';
import { Arena, heapUsage } from '@oseen/kernels';
import { sparseDot } from '@oseen/linalg';
import { flowVariables, prescribedVelocity, restState } from '@oseen/models';
import { lumpedName } from '@oseen/models/internal';
import { maxDifference } from '@oseen/tools/testing';
import { expect, it } from 'vitest';
import { flowIn } from './flow.js';
import { facetsOf } from './meshes.js';

const names: [string, string, ...string[]] = ['xmin', 'xmax', 'ymin', 'ymax'];
const channel = (cells: number) => boxMesh({ size: [2, 2], origin: [0, -1], cells: [cells, cells] });

it.each([0, 500])('follows the exact response of an RCR outlet at second order, from a pressure of %i', (initial) => {
  const [proximal, capacitance, distal] = [100, 3e-4, 1000];
  const [tau, omega] = [distal * capacitance, 2 * Math.PI];
  const flow = (t: number) => 1 - Math.cos(omega * t);
  const periodic = (t: number) =>
    distal * (1 - (Math.cos(omega * t) + omega * tau * Math.sin(omega * t)) / (1 + (omega * tau) ** 2));
  const exact = (t: number) => proximal * flow(t) + periodic(t) + (initial - periodic(0)) * Math.exp(-t / tau);

  using arena = new Arena();
  const outlet = rcrOutlet({ proximal, capacitance, distal });
  const { variables, model, exit } = flowIn(arena, channel(4), {
    names,
    density: 1e-3,
    outlet,
    inlet: (cap) => inflow({ ...cap, profile: 'parabolic', flow }),
  });
  const errors = [40, 80, 160].map((steps) => {
    const [{ values }, before] = restState(variables, 1 / steps).levels;
    let state = {
      levels: [{ time: 0, values: { ...values, [lumpedName('outlet')]: stateAtPressure(outlet, initial) } }, before],
    };
    let error = 0;
    for (let k = 1; k <= steps; k++) {
      state = model.step(state, k / steps).state;
      error = Math.max(
        error,
        Math.abs(sparseDot(exit.meanPressure, state.levels[0].values.pressure) - exact(k / steps)),
      );
    }
    return error;
  });
  for (const k of [0, 1]) expect(Math.log2(errors[k] / errors[k + 1])).toBeGreaterThan(1.85);
});

it('keeps the profile and the wall shear of a power-law fluid right up to the outlet', () => {
  const rheology = powerLaw({ consistency: 2, index: 0.6, minViscosity: 1e-3, maxViscosity: 1e3 });
  const exact = ([, y]: number[]) => [1 - Math.abs(y) ** (1 + 1 / 0.6), 0];
  const used = heapUsage().used;
  const [coarse, fine] = [8, 16].map((cells) => {
    using arena = new Arena();
    const { variables, equations, model, wall } = flowIn(arena, channel(cells), {
      names,
      rheology,
      inlet: ({ space, facets }) => prescribedVelocity(space, facets, exact),
    });
    const [{ values }] = model.steady().state.levels;
    const stress = arena.own(new WallShear({ variables, facets: wall, rheology })).evaluate(values, equations);
    return {
      velocity: maxDifference(values.velocity, interpolate(variables.velocity, exact)),
      shear: maxDifference(
        stress,
        stress.map((_, i) => (i % 2 ? 0 : 2 * (1 + 1 / 0.6) ** 0.6)),
      ),
    };
  });
  expect(fine.velocity).toBeLessThan(Math.min(1e-3, coarse.velocity / 4));
  expect(fine.shear).toBeLessThan(Math.min(0.01, coarse.shear / 3));
  expect(heapUsage().used).toBe(used);
});

it('gives the exact wall shear of a channel from the gradient alone, with nothing from the caps', () => {
  using arena = new Arena();
  const variables = flowVariables(channel(3));
  const wall = facetsOf(variables.mesh, 'ymin', 'ymax');
  variables.viscosity.value = 0.25;
  const velocity = interpolate(variables.velocity, ([, y]) => [1 - y * y, 0]);
  const shear = arena.own(new WallShear({ variables, facets: wall }));
  const stress = shear.evaluate({ velocity, pressure: new Float64Array(variables.pressure.size) });
  expect(shear.surface.vertices).toHaveLength(8);
  expect(
    maxDifference(
      stress,
      stress.map((_, i) => (i % 2 ? 0 : 0.5)),
    ),
  ).toBeLessThan(1e-13);
});

it.each([2, 3])('gives the exact wall shear on a %dD grid of tensor cells', (dimension) => {
  using arena = new Arena();
  const inSpace = (vector: number[]) => vector.slice(0, dimension);
  const mesh = boxMesh({ size: inSpace([2, 1, 3]), cells: inSpace([3, 2, 2]), pattern: 'tensor' });
  const variables = flowVariables(mesh, 'Q2-Q1');
  variables.viscosity.value = 0.25;
  const velocity = interpolate(variables.velocity, ([, y]) => inSpace([4 * y * (1 - y), 0, 0]));
  const shear = arena.own(new WallShear({ variables, facets: facetsOf(mesh, 'ymin', 'ymax') }));
  const stress = shear.evaluate({ velocity, pressure: new Float64Array(variables.pressure.size) });
  expect(shear.surface.cells.length / dimension).toBe(dimension === 2 ? 6 : 24);
  expect([...stress]).toEqual(Array.from(stress, (_, i) => expect.closeTo(i % dimension ? 0 : 1, 12)));
});
