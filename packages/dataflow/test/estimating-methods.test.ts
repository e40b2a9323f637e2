import { readCheckpoint, simulate, withValue, writeCheckpoint } from '@oseen/dataflow';
import { heapUsage } from '@oseen/kernels';
import { describe, expect, test } from 'vitest';

async function solved(input, changes = {}, options = {}) {
  const changed = Object.entries(changes).reduce((all, [path, value]) => withValue(all, path, value), input);
  let last;
  for await (const step of simulate(changed, { threads: 1, ...options })) last = step;
  return last;
}

const estimates = ({ adapted }) => adapted.levels.map(({ estimate }) => estimate);

/** A channel of 1 by 0.5 mm, in SI. */
const channel = {
  units: 'si',
  mesh: { box: { size: [1e-3, 5e-4], cells: [4, 3] } },
  fluid: { density: 1060, viscosity: 0.004 },
  boundaries: {
    xmin: { type: 'inflow', meanVelocity: 0.01 },
    xmax: { type: 'outflow', pressure: 2 },
    'y*': { type: 'wall' },
  },
  output: { forces: ['ymin'], probes: { centre: [4e-4, 2.5e-4] } },
};
const DROP = (12 * 0.004 * 0.01 * 1e-3) / 5e-4 ** 2;

describe('the multiscale hybrid-mixed method', () => {
  const multiscale = { ...channel, discretization: { method: 'mhm-oseen', wind: [0.02, 0], degree: 4, faceDegree: 2 } };

  test('returns Poiseuille flow, with its drop, force and wall shear, and frees its memory', async () => {
    const before = heapUsage().used;
    const { quantities, wall } = await solved(multiscale, { 'discretization.depth': 1 });
    expect((quantities['pressure:xmin'] - 2) / DROP).toBeCloseTo(1, 7);
    expect(quantities['flow:xmax'] / 5e-6).toBeCloseTo(1, 9);
    expect(quantities['probe:centre:u'] / 0.015).toBeCloseTo(1, 7);
    expect(quantities['force:ymin:x'] / ((DROP * 5e-4) / 2)).toBeCloseTo(1, 7);
    expect(wall().pointData.WSS.values[0] / ((DROP * 5e-4) / 2e-3)).toBeCloseTo(1, 6);
    expect(heapUsage().used).toBe(before);
  });

  test('adapts its faces on a fixed coarse mesh, and resumes there', async () => {
    const brinkman = {
      ...multiscale,
      fluid: { ...channel.fluid, darcy: 4e7 },
      discretization: { method: 'mhm-oseen', maxDepth: 2 },
      adapt: { maxUnknowns: 320, marking: 'maximum' },
    };
    const step = await solved(brinkman);
    expect(new Set(step.adapted.levels.map(({ cells }) => cells))).toEqual(new Set([24]));
    expect(estimates(step).at(-1)).toBeLessThan(estimates(step)[0] / 2);
    expect(step.derived.indicator().space.mesh).toBe(step.fields.velocity.space.mesh);
    const resumed = await solved(brinkman, {}, { checkpoint: readCheckpoint(writeCheckpoint(step), 'checkpoint') });
    expect(resumed.quantities['pressure:xmin'] / step.quantities['pressure:xmin']).toBeCloseTo(1, 9);
  });

  test.each([
    [{ 'discretization.wind': [0, 0] }, /needs a wind or fluid.darcy/],
    [{ 'discretization.degree': 2 }, /must be below the degree/],
    [{ 'discretization.depth': 6, 'mesh.refine': 2 }, /too many/],
    [{ 'boundaries.xmax': { type: 'wall' } }, /no boundary is open/],
  ])('refuses %j', (changes, message) => expect(solved(multiscale, changes)).rejects.toThrow(message));
});

describe('the vorticity method', () => {
  const driven = {
    ...channel,
    equations: 'stokes',
    mesh: { box: { size: [1e-3, 5e-4], cells: [32, 16] } },
    boundaries: { ...channel.boundaries, xmin: { type: 'pressure', pressure: 2 + DROP } },
    discretization: { method: 'vorticity-physical-bc' },
  };

  test('finds the flow that a pressure drop drives, also in half the channel with its vorticity given', async () => {
    expect((await solved(driven)).quantities['flow:xmax'] / 5e-6).toBeCloseTo(1, 1.7);
    // A line a quarter of the way across, where the vorticity is -du/dy, bounds 5/32 of the flow.
    const part = {
      'mesh.box.size': [1e-3, 1.25e-4],
      boundaries: {
        xmin: driven.boundaries.xmin,
        xmax: driven.boundaries.xmax,
        ymin: { type: 'wall' },
        ymax: { type: 'slip' },
      },
      'discretization.vorticity': { ymax: (-3 * 0.01) / 5e-4 },
      output: {},
    };
    expect((await solved(driven, part)).quantities['flow:xmax'] / ((5e-6 * 5) / 32)).toBeCloseTo(1, 1.7);
  });

  test("takes rho u^2 / 2 at a cell's centre from the total pressure", async () => {
    const { quantities } = await solved(driven, {
      equations: 'navier-stokes',
      'mesh.box.cells': [8, 4],
      'output.probes.centre': [(3 + 1 / 3) * 1.25e-4, (2 + 1 / 3) * 1.25e-4],
    });
    const [u, v, p, total] = ['u', 'v', 'p', 'totalPressure'].map((name) => quantities[`probe:centre:${name}`]);
    expect((total - p) / (530 * (u * u + v * v))).toBeCloseTo(1, 6);
  });

  test('picks beta by its estimate, and adapts', async () => {
    const step = await solved(driven, {
      equations: 'navier-stokes',
      'mesh.box.cells': [8, 4],
      'discretization.beta': [1e-3, 50, 1e6],
      adapt: { maxUnknowns: 900 },
    });
    expect(step.quantities['flow:xmax'] / 5e-6).toBeCloseTo(1, 0.7);
    expect(estimates(step).at(-1)).toBeLessThan(0.7 * estimates(step)[0]);
  });

  test('refuses a vorticity on a wall', () =>
    expect(solved(driven, { 'discretization.vorticity': { ymin: 1 } })).rejects.toThrow(/Only a slip boundary/));
});

describe('static interaction', () => {
  /** A steel plug on water in a rigid tube. With no lateral contraction, all is one-dimensional. */
  const plug = (dimension) => ({
    units: 'si',
    mesh: { box: { size: [0.2, 1, 0.2].slice(0, dimension), cells: [2, 4, 1].slice(0, dimension) } },
    boundaries: { ymax: { type: 'pressure', pressure: 1e5 }, ymin: { type: 'wall' }, '[xz]*': { type: 'wall' } },
    discretization: { method: 'static-fsi', solid: { where: 'y > 0.5', youngsModulus: 2e11, poissonRatio: 0.3 } },
  });

  test.each([2, 3])('a liquid that cannot yield bears the weight of its column, in %iD', async (dimension) => {
    const { quantities } = await solved(plug(dimension), {
      'discretization.gravity': [0, -10, 0].slice(0, dimension),
      'discretization.liquid': { density: 1000 },
      'discretization.solid.density': 7800,
      'output.probes': { top: [0.1, 0.4, 0.1].slice(0, dimension), bottom: [0.1, 0.1, 0.1].slice(0, dimension) },
    });
    expect(quantities['probe:bottom:p'] - quantities['probe:top:p']).toBeCloseTo(3000, 6);
    expect(Math.abs(quantities.volumeChange)).toBeLessThan(1e-12 * quantities.largestDisplacement);
    expect(quantities['pressure:liquid']).toBeGreaterThan(0);
  });

  test("a liquid's pressure follows its volume, and a constant shear modulus is Hooke's law", async () => {
    const soft = { 'discretization.liquid': { density: 1000, soundSpeed: 1500 } };
    const hooke = (await solved(plug(2), soft)).quantities;
    expect(hooke['pressure:liquid'] / ((-2.25e9 * hooke.volumeChange) / 0.1)).toBeCloseTo(1, 9);
    const mu = 2e11 / 2.6;
    const solid = { where: 'y > 0.5', bulkModulus: mu / 0.4, shearModulus: `${mu} + t` };
    const hencky = (await solved(plug(2), { ...soft, 'discretization.solid': solid })).quantities;
    expect(hencky.largestDisplacement / hooke.largestDisplacement).toBeCloseTo(1, 8);
  });

  test('adapts, and takes a traction for a pressure', async () => {
    const first = await solved(plug(2));
    const pulled = await solved(plug(2), {
      'boundaries.ymax.pressure': 0,
      'discretization.tractions': { ymax: [0, -1e5] },
    });
    expect(pulled.quantities.largestDisplacement / first.quantities.largestDisplacement).toBeCloseTo(1, 10);
    const adapted = await solved(plug(2), { adapt: { maxUnknowns: 900 } });
    expect(estimates(adapted).at(-1)).toBeLessThan(estimates(adapted)[0] / 2);
  });

  test.each([
    [{ 'boundaries.ymin': { type: 'pressure', pressure: 0 } }, /The liquid touches "ymin"/],
    [{ 'discretization.solid.where': 'y > -1' }, /no cell of the fluid/],
    [{ 'discretization.gravity': [0, -10] }, /needs solid.density/],
    [
      { 'discretization.solid.where': 'abs(y - 0.5) < 0.25', 'boundaries.ymax': { type: 'wall' } },
      /liquid is one body/,
    ],
  ])('refuses %j', (changes, message) => expect(solved(plug(2), changes)).rejects.toThrow(message));
});
