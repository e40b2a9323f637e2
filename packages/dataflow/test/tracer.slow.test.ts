import { readFileSync } from 'node:fs';
import { hasShared, sharedPath } from '@oseen/tools/testing';
import { describe, expect, test } from 'vitest';
import { solved } from './solved.js';

describe.skipIf(!hasShared)('a contrast agent in a coarse artery', () => {
  test('reaches the outlet and stays near its bounds, with next to no diffusion', async () => {
    const { fields, quantities } = await solved(
      {
        units: 'cgs',
        mesh: { file: sharedPath('peers/tree-10k.msh') },
        fluid: { density: 1, viscosity: 0.04 },
        time: { step: 0.02, end: 0.8 },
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
    expect(sorted[0]).toBeGreaterThan(-0.3);
    expect(sorted.at(-1)).toBeLessThan(1.3);
    expect(quantities['concentration:outlet1']).toBeGreaterThan(0.5);
  });
});
