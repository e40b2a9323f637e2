import type { CaseInput } from '@oseen/dataflow';
import { describe, expect, it } from 'vitest';
import { nodalError, relativeError, solved } from './solved.js';

const periodic = { type: 'periodic' } as const;
const wall = { type: 'wall' } as const;
const fluid = { density: 1, viscosity: 0.5 };

describe('periodic boundaries', () => {
  it.each(['auto', 'multigrid', 'block', 'ilu2', 'direct'] as const)(
    'carry a channel flow that a force drives, with %s',
    async (preconditioner) => {
      const { fields, quantities } = await solved({
        mesh: { box: { size: [2, 1, 1], cells: [3, 2, 3] } },
        fluid,
        solver: { preconditioner },
        bodyForce: [4, -1, 0],
        boundaries: { 'x*': periodic, 'z*': periodic, ymin: { type: 'symmetry' }, ymax: wall },
      });
      expect(nodalError(fields.velocity, ([, y]) => [4 * (1 - y * y), 0, 0])).toBeLessThan(1e-6);
      expect(nodalError(fields.pressure, ([, y]) => [0.5 - y])).toBeLessThan(1e-6);
      expect(quantities['flow:xmax']).toBeCloseTo(8 / 3, 6);
    },
  );

  /** A Taylor-Green vortex that drifts across the boundaries. */
  const drifting = (cells: number[]): CaseInput => ({
    mesh: { box: { size: cells.map(() => '2*pi'), cells } },
    fluid: { density: 1, viscosity: 0.2 },
    time: { step: 0.025, end: 0.25 },
    initial: { velocity: ['1 + sin(x)*cos(y)', '2 - cos(x)*sin(y)', 3].slice(0, cells.length) },
    boundaries: { '*': periodic },
  });
  const exact = (point: number[]) => {
    const [x, y, decay] = [point[0] - 0.25, point[1] - 0.5, Math.exp(-0.1)];
    return [1 + decay * Math.sin(x) * Math.cos(y), 2 - decay * Math.cos(x) * Math.sin(y), 3].slice(0, point.length);
  };

  it.each(['block', 'ilu2', 'direct'] as const)('let a vortex through, with %s', async (preconditioner) => {
    const errors = [];
    for (const n of [8, 16]) {
      const { fields } = await solved({
        ...drifting([n, n]),
        time: { step: 0.2 / n, end: 0.25 },
        solver: { preconditioner },
      });
      errors.push(relativeError(fields.velocity, exact));
    }
    expect(errors[1]).toBeLessThan(Math.min(2e-3, errors[0] / 6));
  });

  it.each(['P2-P1', 'P1-P1'] as const)('share edges and corners in three directions, with %s', async (elements) => {
    const cells = elements === 'P2-P1' ? [8, 8, 2] : [20, 20, 3];
    const { fields } = await solved({ ...drifting(cells), discretization: { elements } });
    expect(relativeError(fields.velocity, exact)).toBeLessThan(0.015);
    for (const { space, values } of Object.values(fields)) {
      const atCorners = Array.from({ length: space.nodeCount }, (_, node) => node)
        .filter((node) => space.points.slice(3 * node, 3 * node + 3).every((x) => Math.abs(x - Math.PI) > 3.14))
        .map((node) => values[node * space.components]);
      expect(atCorners).toEqual(new Array(8).fill(atCorners[0]));
    }
  });

  const cell = (size: string | number): CaseInput => ({
    mesh: {
      outline: {
        boundary: [
          { name: 'bottom', to: [1, 0] },
          { name: 'right', to: [1, 1] },
          { name: 'top', to: [0, 1] },
          { name: 'left', to: [0, 0] },
        ],
        holes: [{ name: 'rod', center: [0.5, 0.5], radius: Math.sqrt(0.1 / Math.PI) }],
        size,
      },
    },
    fluid: { density: 1, viscosity: 1 },
    equations: 'stokes',
    bodyForce: [1, 0],
    boundaries: { rod: wall, '{left,right,top,bottom}': periodic },
    output: { forces: ['*'] },
  });

  it('give the drag of a square array of rods', async () => {
    // F / (mu U) = 24.83 at a solid fraction of 0.1: Sangani and Acrivos, Int. J. Multiphase Flow 8 (1982).
    const { quantities } = await solved(cell(0.06));
    expect(1 / quantities['flow:right']).toBeCloseTo(24.83, 1);
    expect(quantities['force:rod:x']).toBeCloseTo(0.9, 4);
  });

  it('are refused with the place where they do not match, or without a twin', async () => {
    await expect(solved(cell('0.1 + 0.1*x'))).rejects.toThrow(
      /facet of "right" at \(1, [\d.]+\) has no twin on "left"/,
    );
    const boundaries = { left: periodic, '{rod,right,top,bottom}': wall };
    await expect(solved({ ...cell(0.2), boundaries })).rejects.toThrow(/boundaries.left: No periodic boundary lies/);
  });

  it('do not hide a net flux', async () => {
    const boundaries: CaseInput['boundaries'] = {
      'x*': periodic,
      ymin: wall,
      ymax: { type: 'velocity', value: [0, -0.001] },
    };
    await expect(solved({ ...drifting([4, 4]), boundaries })).rejects.toThrow(/no boundary is open/);
  });
});
