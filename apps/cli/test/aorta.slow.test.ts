import { AORTA, fullSize, hasShared, readJson } from '@oseen/tools/testing';
import { expect, test } from 'vitest';
import { project } from './cases.js';

const MMHG = 1333.22;

// The whole study, of three cycles, is `npm run bench -- aorta`.
test.skipIf(!hasShared).each(fullSize ? ['P2-P1', 'P1-P1'] : ['P1-P1'])(
  'with its defaults, %s gets through the systole of an aorta',
  async (elements) => {
    using folder = project(
      JSON.stringify({ ...AORTA, time: { step: 0.004775, end: 0.28 }, discretization: { elements } }),
    );
    expect((await folder.run('out', '--threads', '2').ended).status).toBe(0);
    // An unstable run that stays finite shows in the pressure that its noise dissipates.
    expect(Math.max(...folder.series('out').map((row) => row['pressure:3'])) / MMHG).toBeLessThan(150);
    expect(readJson(folder.path('out', 'summary.json')).fluxImbalance).toBeLessThan(1e-3);
  },
);
