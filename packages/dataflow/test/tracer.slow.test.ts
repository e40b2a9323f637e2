import { readFileSync } from 'node:fs';
import { fullSize, hasShared, sharedPath } from '@oseen/tools/testing';
import { describe, expect, test } from 'vitest';
import { solved } from './solved.js';

describe.runIf(hasShared && fullSize)('a contrast agent in a coarse artery', () => {
  test('fills the vessel instead of growing, with next to no diffusion', async () => {
    const { fields, quantities } = await solved(
      {
        units: 'cgs',
        mesh: { file: sharedPath('peers/tree-10k.msh') },
        fluid: { density: 1, viscosity: 0.04 },
        time: { step: 0.02, end: 2 },
        tracer: { diffusivity: 1e-5 },
        boundaries: {
          wall: { type: 'wall' },
          inlet: { type: 'inflow', meanVelocity: '20*min(1, t/0.1)', concentration: 'min(1, t/0.1)' },
          'outlet*': { type: 'outflow' },
        },
      },
      { host: { read: (path) => readFileSync(path) } },
    );
    const sorted = fields.concentration.values.toSorted();
    // Once the front has passed, the exact concentration is 1 everywhere.
    expect(sorted[0]).toBeGreaterThan(0.9);
    expect(sorted.at(-1)).toBeLessThan(1.05);
    expect(quantities['concentration:outlet1']).toBeCloseTo(1, 2);
  });
});
