import { meshStage, replace, type CaseInput } from '@oseen/dataflow';
import { boxMesh, createMesh, facetVertices, type Mesh } from '@oseen/geometry';
import { describe, expect, it } from 'vitest';
import { nodalError, relativeError, solved, stepsOf } from './solved.js';

const PRECONDITIONERS = ['auto', 'multigrid', 'block', 'ilu2', 'direct'] as const;
const fluid = { density: 1, viscosity: 0.5 };
const wall = { type: 'wall' } as const;
const slip = { type: 'slip' } as const;
const outflow = { type: 'outflow', backflow: 0 } as const;

/** The same cells and boundaries, straight, with their vertices moved. */
function mapped(mesh: Mesh, move: (point: number[]) => number[]) {
  const d = mesh.dimension;
  const points = Array.from({ length: mesh.points.length / d }, (_, k) =>
    move([...mesh.points.slice(k * d, (k + 1) * d)]),
  );
  const boundaries = mesh.boundaries.map((tag) => ({
    ...tag,
    facets: [...tag.facets].flatMap((f) => facetVertices(mesh, f)),
  }));
  const moved = createMesh({ dimension: d, points: points.flat(), cells: mesh.cells, boundaries });
  return { extensions: [replace(meshStage, () => moved)] };
}

describe('a plane of symmetry', () => {
  it.each(PRECONDITIONERS)('gives half of Poiseuille flow, with %s', async (preconditioner) => {
    const { fields, quantities } = await solved({
      mesh: { box: { size: [3, 1], cells: [6, 3] } },
      fluid,
      solver: { preconditioner },
      boundaries: { xmin: { type: 'inflow', flow: 2 / 3 }, xmax: outflow, ymin: { type: 'symmetry' }, ymax: wall },
    });
    expect(nodalError(fields.velocity, ([, y]) => [1 - y * y, 0])).toBeLessThan(1e-7);
    expect(quantities['pressure:xmin']).toBeCloseTo(3, 6);
  });

  // The rows of a rotation.
  const axes = [
    [2 / 3, 2 / 3, 1 / 3],
    [-2 / 3, 1 / 3, 2 / 3],
    [1 / 3, -2 / 3, 2 / 3],
  ];
  const turned = (point: number[]) => axes[0].map((_, c) => point.reduce((sum, x, k) => sum + x * axes[k][c], 0));
  const box = { size: [2, 1, 1], cells: [3, 2, 2] };

  it.each(PRECONDITIONERS)('may be tilted, and meet others in edges, with %s', async (preconditioner) => {
    const { fields } = await solved(
      {
        mesh: { box },
        fluid,
        solver: { preconditioner },
        boundaries: {
          xmin: { ...outflow, pressure: 1002 },
          xmax: { ...outflow, pressure: 1000 },
          ymax: wall,
          '{ymin,zmin,zmax}': slip,
        },
      },
      mapped(boxMesh(box), turned),
    );
    const exact = (point: number[]) => turned([1 - axes[1].reduce((y, a, c) => y + a * point[c], 0) ** 2, 0, 0]);
    expect(nodalError(fields.velocity, exact)).toBeLessThan(1e-6);
  });
});

describe('a box of slip walls', () => {
  const vortex = (
    preconditioner: (typeof PRECONDITIONERS)[number],
    side: CaseInput['boundaries'][string],
  ): CaseInput => ({
    mesh: { box: { size: [1, 1, 0.5], cells: [5, 5, 2] } },
    fluid: { density: 1, viscosity: 0.05 },
    time: { step: 0.02, end: 0.1 },
    solver: { preconditioner },
    initial: { velocity: ['sin(pi*x)*cos(pi*y)', '-cos(pi*x)*sin(pi*y)', 0] },
    boundaries: { '*': side },
  });
  const decay = Math.exp(-2 * Math.PI ** 2 * 0.05 * 0.1);
  const exact = ([x, y]: number[]) => [
    decay * Math.sin(Math.PI * x) * Math.cos(Math.PI * y),
    -decay * Math.cos(Math.PI * x) * Math.sin(Math.PI * y),
    0,
  ];

  it.each(['block', 'ilu2', 'direct'] as const)(
    'holds a Taylor-Green vortex as cheaply as walls do, with %s',
    async (kind) => {
      const [sliding, sticking] = [await stepsOf(vortex(kind, slip)), await stepsOf(vortex(kind, wall))];
      expect(relativeError(sliding[4].fields.velocity, exact)).toBeLessThan(0.015);
      const work = (steps: typeof sliding) => steps.reduce((sum, { iterations }) => sum + iterations, 0);
      expect(work(sliding)).toBeLessThanOrEqual(1.5 * work(sticking) + 5);
    },
  );

  it('refuses a net flux, however fast the fluid slides', async () => {
    const boundaries = {
      xmin: { type: 'inflow', flow: 1e-3, profile: 'plug' },
      '{xmax,ymin,ymax,zmin,zmax}': slip,
    } as const;
    await expect(solved({ ...vortex('block', slip), boundaries })).rejects.toThrow(/no boundary is open/);
  });
});

describe('a curved slip wall', () => {
  const ring = (size: number): CaseInput => ({
    mesh: {
      outline: {
        boundary: { name: 'outer', center: [0, 0], radius: 1 },
        holes: [{ name: 'inner', center: [0, 0], radius: 0.5 }],
        size,
      },
    },
    fluid,
    boundaries: { inner: { type: 'velocity', value: ['-y', 'x'] }, outer: slip },
  });
  // With du/dn = 0 in the place of zero stress, the outer wall would move at 0.4 and not at 1.
  const rotation = ([x, y]: number[]) => [-y, x];

  it.each(PRECONDITIONERS)('lets the fluid turn as a rigid body, with %s', async (preconditioner) => {
    const { fields } = await solved({ ...ring(0.2), solver: { preconditioner } });
    expect(relativeError(fields.velocity, rotation)).toBeLessThan(1e-3);
  });

  it('does so with a rheology, whose stress needs no correction', async () => {
    const rheology = { model: 'carreau-yasuda', zeroShearViscosity: 2, relaxationTime: 1, index: 0.5 } as const;
    const { fields } = await solved({ ...ring(0.2), fluid: { ...fluid, rheology } });
    expect(relativeError(fields.velocity, rotation)).toBeLessThan(1e-3);
  });

  it.each(['P2-P1', 'P1-P1'] as const)('does so in the limit on a polygon, with %s', async (elements) => {
    const errors = [];
    for (const size of [0.2, 0.1]) {
      const { mesh } = (await solved(ring(size))).fields.velocity.space;
      const { fields } = await solved(
        { ...ring(size), discretization: { elements } },
        mapped(mesh, (point) => point),
      );
      errors.push(relativeError(fields.velocity, rotation));
    }
    expect(errors[1]).toBeLessThan(Math.min(0.02, errors[0] / 2));
  });

  it('leaks nothing from a nozzle, whatever the level of the pressure', async () => {
    const nozzle = (pressure: number): CaseInput => ({
      mesh: { pipe: { length: 2, radius: '0.5 - 0.1*sin(pi*z/2)', around: 12, along: 5 } },
      fluid,
      boundaries: { inlet: { type: 'inflow', flow: 1, profile: 'plug' }, outlet: { ...outflow, pressure }, wall: slip },
    });
    const [low, high] = [await solved(nozzle(0)), await solved(nozzle(1e4))];
    expect(high.quantities['flow:outlet']).toBeCloseTo(1, 8);
    expect(high.quantities['pressure:inlet'] - 1e4).toBeCloseTo(low.quantities['pressure:inlet'], 5);
  });
});
