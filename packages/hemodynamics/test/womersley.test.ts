import { dot, facetNodes, Field, integrate, nodePoint, normal } from '@oseen/fem';
import { boxMesh, pipeMesh } from '@oseen/geometry';
import { harmonicsOf, inflow, womersleyFlow, womersleyProfile } from '@oseen/hemodynamics';
import { maxDifference } from '@oseen/tools/testing';
import { describe, expect, it } from 'vitest';
import { capOn, mapped } from './meshes.js';

const period = 2 * Math.PI;
const oscillating = (alpha: number, dimension: 2 | 3) => {
  const amplitudes = [0, dimension === 3 ? Math.PI : 2].map((re) => ({ re, im: 0 }));
  return womersleyFlow({ dimension, radius: 1, density: alpha ** 2, viscosity: 1, flow: { period, amplitudes } });
};

describe('womersleyFlow', () => {
  // From the formula in J0 and J1, evaluated to 40 digits with mpmath.
  it.each([
    [0.001, 1.4999999999999998, -7.812499999999996e-9],
    [1, 1.4998373752178724, -0.007808223834119308],
    [10, 0.7474847313410978, 0.27996099695508064],
    [24.9, 0.6725467577469073, 0.3074150502845185],
    [25.1, 0.6721595635079495, 0.3075344349628679],
    [60, 0.6445223073702447, 0.31546025632519303],
    [800, 0.6265854796598294, 0.3199750805023319],
  ])('is right in the boundary layer at a Womersley number of %d', (alpha, re, im) => {
    const [{ velocity }, r] = [oscillating(alpha, 3), 1 - Math.min(0.5, 1 / alpha)];
    expect(velocity(r, 0)).toBeCloseTo(re, 11);
    expect(velocity(r, -period / 4)).toBeCloseTo(im, 11);
  });

  describe.each([2, 3] as const)('in %iD', (dimension) => {
    it.each([1e-3, 3, 24, 26, 300])('satisfies the momentum equation and carries its flow at %d', (alpha) => {
      const { velocity: u, pressureGradient, wallShearStress } = oscillating(alpha, dimension);
      const scale = 1 + alpha;
      const [r, t, h, dt] = [1 - 0.7 / scale, 0.4, 1e-3 / scale, 1e-4];
      const slope = (x: number) => (u(x + h / 2, t) - u(x - h / 2, t)) / h;
      const diffusion = (slope(r + h / 2) - slope(r - h / 2)) / h + ((dimension - 2) * slope(r)) / r;
      const inertia = (alpha ** 2 * (u(r, t + dt) - u(r, t - dt))) / (2 * dt);
      expect((inertia + pressureGradient(t) - diffusion) / scale ** 2).toBeCloseTo(0, 5);
      expect((wallShearStress(t) + slope(1)) / scale).toBeCloseTo(0, 5);
      const midpoints = Array.from({ length: 3000 }, (_, k) => (k + 0.5) / 3000);
      const mean = midpoints.reduce((sum, y) => sum + (u(y, t) * (2 * y) ** (dimension - 2)) / 3000, 0);
      expect(mean).toBeCloseTo(Math.cos(t), 4);
    });
  });
});

describe('womersleyProfile', () => {
  const pipe = (around: number) =>
    pipeMesh({ radius: 1, length: 1, around, along: 2, jitter: { amount: 0.2, seed: 3 } });
  const ellipse = mapped(pipe(16), ([x, y, z]) => [2 * x, y, z + 0.5 * y]);

  it.each([1, 2])('has the exact flux at degree %i, through kinks and zeros', (degree) => {
    const cap = capOn(ellipse, degree);
    const flow = (t: number) => Math.max(0, Math.sin(t)) - 0.3 * Math.max(0, Math.sin(2 * t + 3));
    const write = womersleyProfile(cap)({ flow, period, density: 400, viscosity: 1 });
    const u = new Field(cap.space);
    for (let t = 0; t < 7; t += 0.25) {
      write(t, u.values);
      expect(integrate(ellipse, dot(u, normal(ellipse)), cap)).toBeCloseTo(-flow(t), 13);
      expect(Math.max(...u.values.map(Math.abs))).toBeLessThan(0.4);
    }
  });

  it('is the developed profile in slow flow', () => {
    const cap = capOn(ellipse, 2);
    const [slow, developed] = [0, 1].map(() => new Float64Array(cap.space.size));
    womersleyProfile(cap)({ flow: Math.sin, period, density: 1e-8, viscosity: 1 })(1, slow);
    inflow({ ...cap, profile: 'developed', flow: Math.sin })(1, developed);
    expect(maxDifference(slow, developed)).toBeLessThan(1e-9);
  });

  function error(cap: ReturnType<typeof capOn>, share = 1) {
    const { dimension } = cap.space.mesh;
    const fluid = { density: 25, viscosity: 1 };
    const flow = (t: number) => 1 + 3 * Math.sin(t) + Math.cos(2 * t);
    const exact = womersleyFlow({ ...fluid, dimension, radius: 1, flow: harmonicsOf(flow, period, 2) });
    const values = new Float64Array(cap.space.size);
    womersleyProfile(cap)({ ...fluid, period, flow: (t) => share * flow(t) })(3.5, values);
    const errors = [...facetNodes(cap.space, cap.facets)].map((node) => {
      const r = Math.hypot(...nodePoint(cap.space, node).slice(0, -1));
      return Math.abs(values[dimension * (node + 1) - 1] - exact.velocity(r, 3.5));
    });
    return Math.max(...errors);
  }

  it('converges to the exact profile in a pipe', () => {
    expect(error(capOn(pipe(24), 2)) / error(capOn(pipe(48), 2))).toBeGreaterThan(3.3);
  });

  it('is the exact profile in half a channel', () => {
    expect(error(capOn(boxMesh({ size: [1, 1], cells: [16, 1] }), 2, 'ymin', ['xmax']), 0.5)).toBeLessThan(1e-5);
  });
});
