import { pipeMesh } from '@oseen/geometry';
import { inflow, WallShear } from '@oseen/hemodynamics';
import { Arena } from '@oseen/kernels';
import { givenPressure, type ElementPair } from '@oseen/models';
import { expect, it } from 'vitest';
import { flowIn } from './flow.js';

/** The errors of a wall shear that should be 1, under a pressure that is far larger, as in an artery. */
function shearErrors(elements: ElementPair, around: number) {
  using arena = new Arena();
  const mesh = pipeMesh({ radius: 1, length: 2, around, along: (5 * around) / 16, jitter: { amount: 0.35, seed: 2 } });
  const { variables, equations, model, wall } = flowIn(arena, mesh, {
    elements,
    convection: false,
    outlet: givenPressure(() => 1e4),
    inlet: (cap) => inflow({ ...cap, profile: 'developed', flow: () => Math.PI / 4 }),
  });
  const [{ values }] = model.oseen().state.levels;
  const stress = arena.own(new WallShear({ variables, facets: wall })).evaluate(values, equations);
  const vectors = Array.from({ length: stress.length / 3 }, (_, k) => [...stress.subarray(3 * k, 3 * k + 3)]);
  const errors = vectors.map(([x, y, z]) => Math.hypot(x, y, z - 1));
  return {
    mean: Math.abs(vectors.reduce((sum, vector) => sum + Math.hypot(...vector), 0) / vectors.length - 1),
    rms: Math.hypot(...errors) / Math.sqrt(errors.length),
    worst: Math.max(...errors),
  };
}

it('converges to the wall shear of Poiseuille flow with P2-P1', () => {
  const [coarse, fine] = [16, 32].map((around) => shearErrors('P2-P1', around));
  expect(fine.mean).toBeLessThan(0.02);
  expect(fine.rms).toBeLessThan(coarse.rms / 2);
  expect(fine.worst).toBeLessThan(0.1);
});

it('converges to it with P1-P1, whose gradient alone is 6% too low at 32 facets', () => {
  const [coarse, fine] = [32, 64].map((around) => shearErrors('P1-P1', around));
  expect(coarse.mean).toBeLessThan(0.02);
  expect(Math.log2(coarse.rms / fine.rms)).toBeGreaterThan(0.9);
  expect(fine.worst).toBeLessThan(0.1);
});
