import type { CaseInput } from '@oseen/dataflow';
import { maxDifference } from '@oseen/tools/testing';
import { describe, expect, it } from 'vitest';
import { nodalError, relativeError, solved } from './solved.js';

const square = {
  mesh: { box: { size: [1, 1], cells: [3, 3] } },
  fluid: { density: 2, viscosity: 0.1 },
  solver: { tolerance: 1e-11 },
  time: { step: 0.1, end: 0.1 },
  boundaries: { '*': { type: 'wall' } },
} satisfies CaseInput;

/** The order in time, from the differences between runs with halved steps. */
async function orderOf(input: CaseInput, end: number, steps: number): Promise<number> {
  const runs = [];
  for (const n of [steps, 2 * steps, 4 * steps])
    runs.push((await solved({ ...input, time: { step: end / n, end } })).fields.velocity.values);
  return Math.log2(maxDifference(runs[0], runs[1]) / maxDifference(runs[1], runs[2]));
}

describe('a body force', () => {
  it.each([
    '3',
    '30*t',
    'tan(t) + log10(1000) - tan(t) + z',
    '3*(x < 2 && y >= -1) + (x > 2 || y <= -1) + sign(x - 5) + 1',
    'x > -1 ? 3 : sqrt(-1 - x)',
    'floor(3 + t) + cosh(y)^2 - sinh(y)^2 - 1',
  ])('of %s is balanced by pressure alone, also in the stabilization', async (formula) => {
    const { fields } = await solved({ ...square, bodyForce: [formula, 0], discretization: { elements: 'P1-P1' } });
    expect(nodalError(fields.velocity, () => [0, 0])).toBeLessThan(1e-9);
    expect(nodalError(fields.pressure, ([x]) => [3 * (x - 0.5)])).toBeLessThan(1e-8);
  });

  it('keeps second order when it acts from the first instant', async () => {
    const input = { ...square, bodyForce: ['(y - 0.5)*cos(t)', 0], discretization: { stabilization: 'none' as const } };
    expect(await orderOf(input, 0.4, 8)).toBeGreaterThan(1.85);
  });

  it('is refused with the wrong length, or where it is not finite', async () => {
    await expect(solved({ ...square, bodyForce: [1] })).rejects.toThrow(/bodyForce: The mesh is 2D/);
    await expect(solved({ ...square, bodyForce: [0, 'log(x - 0.5)'] })).rejects.toThrow(/bodyForce.1: This is NaN at/);
  });
});

describe('an initial velocity', () => {
  const [a, d] = [Math.PI / 4, Math.PI / 2];
  const axes = ['xyz', 'yzx', 'zxy'];
  const velocity = axes.map(
    ([x, y, z]) => `-${a}*(exp(${a}*${x})*sin(${a}*${y}+${d}*${z}) + exp(${a}*${z})*cos(${a}*${x}+${d}*${y}))`,
  );
  const ethierSteinman = (cells: number): CaseInput => ({
    mesh: { box: { size: [2, 2, 2], origin: [-1, -1, -1], cells: [cells, cells, cells] } },
    fluid: { density: 1, viscosity: 1 },
    initial: { velocity },
    boundaries: { '*': { type: 'velocity', value: velocity.map((u) => `${u}*exp(-${d * d}*t)`) } },
  });

  it('starts the flow of Ethier and Steinman', async () => {
    const component = (x: number, y: number, z: number) =>
      -a * (Math.exp(a * x) * Math.sin(a * y + d * z) + Math.exp(a * z) * Math.cos(a * x + d * y));
    const exact = ([x, y, z]: number[]) =>
      [component(x, y, z), component(y, z, x), component(z, x, y)].map((u) => u * Math.exp(-d * d * 0.05));
    const errors = [];
    for (const cells of [3, 6]) {
      const { fields } = await solved({ ...ethierSteinman(cells), time: { step: 0.005, end: 0.05 } });
      errors.push(relativeError(fields.velocity, exact));
    }
    expect(errors[1]).toBeLessThan(0.005);
    expect(errors[0] / errors[1]).toBeGreaterThan(6);
  });

  it('keeps second order', async () => {
    const vortex = ['sin(pi*x)^2*sin(2*pi*y)', '-sin(2*pi*x)*sin(pi*y)^2'];
    const mesh = { box: { size: [1, 1], cells: [10, 10] } };
    const input = {
      ...square,
      mesh,
      initial: { velocity: vortex },
      discretization: { stabilization: 'none' as const },
    };
    expect(await orderOf(input, 0.4, 8)).toBeGreaterThan(1.8);
  });

  it('is refused where it is not finite', async () => {
    await expect(solved({ ...square, initial: { velocity: ['1/x', 0] } })).rejects.toThrow(/Infinity at \(0, /);
  });
});
