import type { CaseInput, Step } from '@oseen/dataflow';
import { describe, expect, it } from 'vitest';
import { solved } from './solved.js';

const wall = { type: 'wall' } as const;

function expectForces({ quantities }: Step, expected: Record<string, number[]>, digits = 6): void {
  for (const [name, force] of Object.entries(expected))
    force.forEach((value, c) => expect(quantities[`force:${name}:${'xyz'[c]}`], name).toBeCloseTo(value, digits));
}

/** u = 4 y (1 - y) and p = 7 + 4 (3 - x) */
const channel = {
  mesh: { box: { size: [3, 1], cells: [5, 3], grading: [2, 2] } },
  fluid: { density: 2, viscosity: 0.5 },
  solver: { tolerance: 1e-10 },
  boundaries: { xmin: { type: 'inflow', flow: 2 / 3 }, xmax: { type: 'outflow', pressure: 7 }, 'y*': wall },
  output: { forces: ['y*', 1, 'xmax', 'ymin'] },
} satisfies CaseInput;
const poiseuille = { ymin: [6, -39], ymax: [6, 39], xmin: [-19, 0], xmax: [7, 0] };

describe('forces', () => {
  it('are exact in Poiseuille flow, on walls, inlet and outlet', async () => {
    expectForces(await solved(channel), poiseuille);
    expectForces(
      await solved({ ...channel, initial: { velocity: ['4*y*(1-y)', 0] }, time: { step: 0.1, end: 0.2 } }),
      poiseuille,
    );
  });

  it('are exact beside planes of symmetry', async () => {
    const step = await solved({
      ...channel,
      mesh: { box: { size: [3, 0.5, 2], cells: [3, 2, 2] } },
      boundaries: {
        xmin: channel.boundaries.xmin,
        xmax: channel.boundaries.xmax,
        ymin: wall,
        '{ymax,zmin,zmax}': { type: 'symmetry' },
      },
      output: { forces: ['*'] },
    });
    // The shear stress mu du/dy also acts across the caps, where in half a channel it does not cancel.
    expectForces(step, {
      ymin: [12, -78, 0],
      ymax: [0, 78, 0],
      zmax: [0, 0, 19.5],
      xmin: [-19, 1, 0],
      xmax: [7, -1, 0],
    });
  });

  it('hold the inertia of fluid that is shaken in a closed box', async () => {
    const { quantities } = await solved({
      ...channel,
      time: { step: 0.1, end: 0.3 },
      boundaries: { '*': { type: 'velocity', value: ['t^2', 0] } },
    });
    expect(quantities['force:xmin:x'] + quantities['force:xmax:x']).toBeCloseTo(-2 * 3 * 2 * 0.3, 6);
  });

  it('balance a body force exactly, where walls meet each other and periodic boundaries', async () => {
    const { quantities } = await solved({
      mesh: { box: { size: [1, 2, 1], cells: [2, 3, 3] } },
      fluid: channel.fluid,
      equations: 'stokes',
      bodyForce: [3, 0, 0],
      boundaries: { 'x*': { type: 'periodic' }, '[yz]*': wall },
      output: { forces: ['*'] },
    });
    const drags = ['ymin', 'ymax', 'zmin', 'zmax'].map((name) => quantities[`force:${name}:x`]);
    expect(drags.reduce((sum, drag) => sum + drag)).toBeCloseTo(6, 6);
  });

  it('on an outlet include what holds back entering fluid', async () => {
    const step = await solved({
      ...channel,
      boundaries: {
        xmin: { type: 'outflow', pressure: 5 },
        xmax: { type: 'velocity', value: [2, 0] },
        'y*': { type: 'slip' },
      },
    });
    // p = 5 - backflow density u^2
    expectForces(step, { xmin: [-1, 0], xmax: [1, 0], ymax: [0, 3] });
  });

  it('are refused on boundaries that are unknown or periodic', async () => {
    await expect(solved({ ...channel, output: { forces: ['ymim'] } })).rejects.toThrow(
      /output.forces.0.*Did you mean "ymin"/,
    );
    await expect(solved({ ...channel, boundaries: { 'x*': { type: 'periodic' }, 'y*': wall } })).rejects.toThrow(
      /is periodic/,
    );
  });
});
