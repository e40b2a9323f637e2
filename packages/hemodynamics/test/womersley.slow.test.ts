import { Field, given, interpolate, l2Norm } from '@oseen/fem';
import { pipeMesh } from '@oseen/geometry';
import { harmonicsOf, WallShear, womersleyFlow, womersleyProfile } from '@oseen/hemodynamics';
import { Arena } from '@oseen/kernels';
import type { ElementPair, State } from '@oseen/models';
import { expect, it } from 'vitest';
import { flowIn } from './flow.js';

// A Womersley number of 5, and a flow that reverses.
const [fluid, period, end] = [{ density: 25, viscosity: 1 }, 2 * Math.PI, 3];
const flow = (t: number) => 0.3 + Math.cos(t);
const exact = womersleyFlow({ ...fluid, radius: 1, flow: harmonicsOf(flow, period, 1) });
const velocityAt = (t: number) => (point: ArrayLike<number>) => [
  0,
  0,
  exact.velocity(Math.hypot(point[0], point[1]), t),
];

function errors(elements: ElementPair, around: number) {
  using arena = new Arena();
  const mesh = pipeMesh({ radius: 1, length: 1.5, around, along: around / 4, jitter: { amount: 0.2, seed: 5 } });
  const { variables, equations, model, wall } = flowIn(arena, mesh, {
    elements,
    ...fluid,
    inlet: (cap) => womersleyProfile(cap)({ ...fluid, flow, period }),
  });
  const level = (time: number) => ({
    time,
    values: {
      velocity: interpolate(variables.velocity, velocityAt(time)),
      pressure: new Float64Array(variables.pressure.size),
    },
  });
  let state: State = { levels: [level(0), level(-end / around)] };
  for (let k = 1; k <= around; k++) state = model.step(state, (k * end) / around).state;
  const { values } = state.levels[0];
  const u = given(velocityAt(end), { components: 3 });
  const stress = arena.own(new WallShear({ variables, facets: wall })).evaluate(values, equations);
  const axial = stress.filter((_, i) => i % 3 === 2).map((value) => value / exact.wallShearStress(end) - 1);
  return {
    velocity:
      l2Norm(mesh, new Field(variables.velocity, values.velocity).minus(u), { degree: 5 }) /
      l2Norm(mesh, u, { degree: 5 }),
    shear: Math.hypot(...axial) / Math.sqrt(axial.length),
  };
}

// The faceted wall limits P2 to second order. PSPG lacks the viscous term on P1, which costs half an order at the caps.
it.each([
  ['P2-P1', 12, 1.9],
  ['P1-P1', 20, 1.4],
] as const)('converges to Womersley flow with %s', (elements, around, order) => {
  const [coarse, fine] = [around, 2 * around].map((facets) => errors(elements, facets));
  expect(Math.log2(coarse.velocity / fine.velocity)).toBeGreaterThan(order);
  expect(fine.shear).toBeLessThan(coarse.shear / 2);
});
