import type { CaseInput, Step } from '@oseen/dataflow';
import { Field, given, grad, l2Norm } from '@oseen/fem';
import { cornerExponent } from '@oseen/models';
import { cornerFlow } from './corner-flow.js';

// The singular Stokes flow of corner-flow.ts as a case, on (-1, 1)^2 less a quadrant, at unit viscosity and with no force.

const OMEGA = 1.5 * Math.PI;
const LAMBDA = cornerExponent(OMEGA);
const SKEW = Math.cos(OMEGA * LAMBDA);

/** The stream function is r^(1 + lambda) psi, and psi is the sum of a sin(k phi) + b cos(k phi). */
const WAVES = [
  { k: 1 + LAMBDA, a: SKEW / (1 + LAMBDA), b: -1 },
  { k: 1 - LAMBDA, a: -SKEW / (1 - LAMBDA), b: 1 },
];

/** -r^(lambda - 1) ((1 + lambda)^2 psi' + psi''') / (1 - lambda), in which the first wave cancels. */
function exactPressure([x, y]: number[]): number {
  const [{ k, a, b }, phi] = [WAVES[1], 0.75 * Math.PI + Math.atan2(-x - y, y - x)];
  return -4 * LAMBDA * Math.hypot(x, y) ** (LAMBDA - 1) * (a * Math.cos(k * phi) - b * Math.sin(k * phi));
}

const PHI = '(0.75*pi + atan2(-x - y, y - x))';
const waves = (write: (wave: (typeof WAVES)[number], angle: string) => string): string =>
  `(${WAVES.map((wave) => write(wave, `${wave.k}*${PHI}`)).join(' + ')})`;
const PSI = waves(({ a, b }, angle) => `(${(1 + LAMBDA) * a})*sin(${angle}) + (${(1 + LAMBDA) * b})*cos(${angle})`);
const PSI_SLOPE = waves(({ k, a, b }, angle) => `(${k * a})*cos(${angle}) - (${k * b})*sin(${angle})`);
const RADIAL = `(x^2 + y^2)^(${(LAMBDA - 1) / 2})`;

export const cornerCase = (refine = 0): CaseInput => ({
  mesh: {
    outline: {
      boundary: [
        { name: 'wall', to: [1, 0] },
        ...[
          [1, 1],
          [-1, 1],
          [-1, -1],
          [0, -1],
        ].map((to) => ({ name: 'outer', to })),
        { name: 'wall', to: [0, 0] },
      ],
      size: 0.5,
    },
    refine,
  },
  equations: 'stokes',
  fluid: { density: 1, viscosity: 1 },
  boundaries: {
    outer: {
      type: 'velocity',
      value: [`${RADIAL}*(y*${PSI} + x*${PSI_SLOPE})`, `${RADIAL}*(y*${PSI_SLOPE} - x*${PSI})`],
    },
    wall: { type: 'wall' },
  },
  solver: { tolerance: 1e-9 },
});

/** (|grad(u - uh)|^2 + |p - ph|^2)^(1/2) */
export function cornerError({ velocity, pressure }: Step['fields']): number {
  const [slope, p] = [grad(new Field(velocity.space, velocity.values)), new Field(pressure.space, pressure.values)];
  const computed = [slope.at(0).at(0), slope.at(0).at(1), slope.at(1).at(0), slope.at(1).at(1), p];
  const flow = cornerFlow(OMEGA);
  const exact = given((point) => [...flow(point).slice(2), exactPressure(point)], { components: 5 });
  return l2Norm(velocity.space.mesh, exact.minus(computed), { degree: 8 });
}
