import { hasShared, sharedPath } from '@oseen/tools/testing';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { relativeError, solved } from './solved.js';

const host = { read: (name: string) => readFileSync(sharedPath(`data/formats/gmsh/${name}`)) };

describe.skipIf(!hasShared)('meshes from Gmsh', () => {
  it('give the drag of the benchmark 3D-1Z once the cylinder is curved', async () => {
    const { quantities } = await solved(
      {
        mesh: { file: 'dfg3d_fluid_L0.msh', curved: { 6: { center: [0.5, 0.2, 0], radius: 0.05, axis: [0, 0, 1] } } },
        fluid: { density: 1, viscosity: 0.001 },
        boundaries: {
          2: { type: 'velocity', value: ['7.2*y*z*(0.41 - y)*(0.41 - z)/0.41^4', 0, 0] },
          3: { type: 'outflow' },
          '{6,10}': { type: 'wall' },
        },
        output: { forces: [6] },
      },
      { host },
    );
    const drag = (2 * quantities['force:6:x']) / (0.2 ** 2 * 0.1 * 0.41);
    expect(Math.abs(drag / 6.18533 - 1)).toBeLessThan(0.01);
  });

  it.each([
    ['quadratic_tri.msh', 2, Math.PI / 4],
    ['quadratic_sphere_tet.msh', 3, Math.PI / 6],
  ])('of second order, as %s, hold a spinning fluid and its weight', async (file, dimension, volume) => {
    const { fields, quantities } = await solved(
      {
        mesh: { file },
        fluid: { density: 1, viscosity: 1 },
        time: { step: 0.1, end: 0.3 },
        bodyForce: [0, -1, 0].slice(0, dimension),
        equations: 'stokes',
        initial: { velocity: ['-y', 'x', 0].slice(0, dimension) },
        boundaries: { untagged: { type: 'slip' } },
        output: { forces: ['untagged'] },
      },
      { host },
    );
    expect(relativeError(fields.velocity, ([x, y]) => [-y, x, 0].slice(0, dimension))).toBeLessThan(0.01);
    expect(quantities['force:untagged:y']).toBeCloseTo(-volume, 3);
  });
});
