import { withValue, type CaseInput } from '@oseen/dataflow';
import { boxMesh, cellCount, cellVertices } from '@oseen/geometry';
import { writeGmsh } from '@oseen/io';
import { heapUsage } from '@oseen/kernels';
import { maxDifference } from '@oseen/tools/testing';
import { afterEach, describe, expect, test } from 'vitest';
import { nodalError, solved } from './solved.js';
import { through } from './through.js';

afterEach(() => expect(heapUsage().used).toBe(0));

const wall = { type: 'wall' } as const;

describe('viscosity by region', () => {
  const box = boxMesh({ size: [1, 1], cells: [3, 4] });
  const isLow = (cell: number) => cellVertices(box, cell).every((vertex) => box.points[2 * vertex + 1] <= 0.5);
  const cells = new Int32Array(cellCount(box)).map((_, cell) => cell);
  const regions = [
    { id: 7, name: 'oil', cells: cells.filter(isLow) },
    { id: 8, name: 'water', cells: cells.filter((cell) => !isLow(cell)) },
  ];
  const host = { read: () => Buffer.from(writeGmsh({ ...box, regions })) };
  const layers = (given: NonNullable<CaseInput['fluid']>['regions']): CaseInput => ({
    mesh: { file: 'layers.msh' },
    fluid: { density: 1, viscosity: 1, regions: given },
    boundaries: { ymin: wall, ymax: { type: 'velocity', value: [1, 0] }, 'x*': { type: 'periodic' } },
  });
  /** The stress is the same in both layers. */
  const couette =
    (lower: number) =>
    ([, y]: number[]) => [(2 * Math.min(y, 0.5) + 2 * lower * Math.max(y - 0.5, 0)) / (1 + lower), 0];

  test.each([{ oil: { viscosity: 1e4 } }, { 7: { viscosity: 1e4 } }, { low: { viscosity: 1e4, where: 'y < 0.5' } }])(
    'shears two layers exactly, with %j',
    async (given) => {
      const { fields } = await solved(layers(given as Parameters<typeof layers>[0]), { host });
      expect(nodalError(fields.velocity, couette(1e4))).toBeLessThan(1e-8);
    },
  );

  test('follows a new value without compiling anything', async () => {
    const { steps, stages } = await through(
      [3, 0.01].map((viscosity) => layers({ oil: { viscosity } })),
      { host },
    );
    expect(nodalError(steps[1].fields.velocity, couette(0.01))).toBeLessThan(1e-8);
    expect(stages[1].filter(({ action }) => action === 'computed').map(({ stage }) => stage)).not.toContain('system');
  });

  test('refuses a region that is not there', async () => {
    await expect(solved(layers({ oyl: { viscosity: 2 } }), { host })).rejects.toThrow(
      /regions.oyl.*Did you mean "oil"/,
    );
    await expect(solved(layers({ a: { viscosity: 2, where: 'x > 5' } }), { host })).rejects.toThrow(/at no cell/);
  });
});

describe('solvers for a jump', () => {
  const inclusion = (viscosity: number, preconditioner: unknown, keys: Partial<CaseInput> = {}): CaseInput =>
    ({
      mesh: { box: { size: [1, 1], cells: [4, 4] }, refine: 1 },
      equations: 'stokes',
      fluid: {
        density: 1,
        viscosity: 1,
        regions: { core: { viscosity, where: 'max(abs(x-0.5), abs(y-0.5)) < 0.25' } },
      },
      boundaries: { ymax: { type: 'velocity', value: ['16*x^2*(1-x)^2', 0] }, 'x*': wall, ymin: wall },
      solver: { preconditioner },
      ...keys,
    }) as CaseInput;

  /** Fails if a sturdier preconditioner had to take over. */
  async function compared(input: CaseInput) {
    const { steps, stages } = await through([input]);
    expect(
      stages[0].filter(({ stage, reason }) => stage === 'preconditioner' && !reason.startsWith('multigrid')),
    ).toEqual([]);
    const exact = await solved(withValue(input, 'solver', { preconditioner: 'direct', tolerance: 1e-12 }) as CaseInput);
    const { iterations, fields } = steps[steps.length - 1];
    return { iterations, error: maxDifference(fields.velocity.values, exact.fields.velocity.values) };
  }

  test.each([
    {},
    { schur: 'interface' },
    { schur: 'lumped-mass', iteration: 'bicgstab' },
    { schur: { method: 'interface', tolerance: 1e-3 }, iteration: 'uzawa' },
    { iteration: 'minres' },
    { iteration: 'minres', velocity: 'incomplete-cholesky', deflation: 'flowing-regions' },
    { iteration: 'minres', velocity: 'direct', deflation: 'coarse-mesh' },
  ])('%j gives the solution of the direct solver', async (options) => {
    const { error } = await compared(inclusion(1e-4, { method: 'multigrid', ...options }));
    expect(error).toBeLessThan(1e-6);
  });

  test('the weighted mass matrix, and deflation, each save iterations', async () => {
    const count = async (viscosity: number, options: object) =>
      (await solved(inclusion(viscosity, { method: 'multigrid', iteration: 'minres', ...options }))).iterations;
    expect(await count(1e-2, { schur: 'mass' })).toBeGreaterThan(2 * (await count(1e-2, {})));
    expect(await count(1e5, { deflation: 'eigenvectors' })).toBeLessThan(0.85 * (await count(1e5, {})));
  });

  test.each([{}, { iteration: 'minres', deflation: 'flowing-regions' }])(
    'time steps with %j carry a stiff body, past a slip wall to a resistance, at the default tolerance',
    async (options) => {
      const boundaries = {
        xmin: { type: 'inflow', meanVelocity: 1 },
        xmax: { type: 'resistance', resistance: 100 },
        ymin: { type: 'slip' },
        ymax: wall,
      } as const;
      const keys = { boundaries, time: { step: 0.01, end: 0.03 } };
      expect((await compared(inclusion(1e4, { method: 'multigrid', ...options }, keys))).error).toBeLessThan(1e-3);
    },
  );

  test.each([
    [{ iteration: 'minres' }, { equations: 'navier-stokes' }, /iteration.*equations: stokes/],
    [{ deflation: 'eigenvectors' }, {}, /needs "iteration: minres"/],
    [{ iteration: 'minres', velocity: 'ilu2' }, {}, /its velocity must be/],
    [
      { iteration: 'minres', deflation: 'coarse-mesh' },
      { mesh: { box: { size: [1, 1], cells: [4, 4] } } },
      /mesh.refine/,
    ],
  ])('refuses %j where it is not defined', async (options, keys, message) => {
    await expect(solved(inclusion(2, { method: 'block', ...options }, keys as CaseInput))).rejects.toThrow(message);
  });
});
