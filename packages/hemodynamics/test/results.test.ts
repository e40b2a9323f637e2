import { interpolate } from '@oseen/fem';
import { boxMesh } from '@oseen/geometry';
import { addShear, cutPlane, emptyShearSums, fractionalFlowReserve, shearIndices, Vortices } from '@oseen/hemodynamics';
import { heapUsage } from '@oseen/kernels';
import { sparseDot } from '@oseen/linalg';
import { flowVariables } from '@oseen/models';
import { maxDifference } from '@oseen/tools/testing';
import { describe, expect, it } from 'vitest';
import { mapped } from './meshes.js';

const cube = flowVariables(boxMesh({ size: [1, 1, 1], cells: [2, 3, 4] }));

describe('cutPlane', () => {
  it('is exact for a quadratic velocity on a slanting plane', () => {
    const { flow, meanPressure, area } = cutPlane(cube, { point: [0, 0, 0.2], normal: [-1, 0, 2] });
    expect(area).toBeCloseTo(Math.hypot(1, 0.5), 12);
    expect(
      sparseDot(
        flow,
        interpolate(cube.velocity, ([x, y]) => [y * y, 7, x * y]),
      ),
    ).toBeCloseTo(1 / 4 - 1 / 6, 12);
    expect(
      sparseDot(
        meanPressure,
        interpolate(cube.pressure, ([, , z]) => z),
      ),
    ).toBeCloseTo(0.45, 12);
  });

  it('keeps to the nearest limb of a bend', () => {
    const bend = flowVariables(mapped(boxMesh({ size: [1, 6], cells: [2, 6] }), ([x, y]) => [x + Math.abs(y - 3), y]));
    const plane = { point: [2.4, 5], normal: [1, 0] };
    expect(
      sparseDot(
        cutPlane(bend, plane).meanPressure,
        interpolate(bend.pressure, ([, y]) => y),
      ),
    ).toBeCloseTo(4.9, 12);
    expect(cutPlane(bend, { ...plane, nearestPiece: false }).area).toBeCloseTo(2, 12);
    expect(() => cutPlane(bend, { ...plane, point: [9, 0] })).toThrow(/misses the mesh/);
  });
});

it('takes FFR from time averages of true pressures', () => {
  expect(fractionalFlowReserve(100, { times: [0, 1, 4], values: [60, 100, 60] })).toBe(0.8);
  expect(() => fractionalFlowReserve(5, 0)).toThrow(/true pressures/);
});

it('finds the vorticity and helicity of a swirling jet, and the vorticity of a plane shear', () => {
  const used = heapUsage().used;
  {
    using vortices = new Vortices(cube.velocity);
    const { vorticity, helicity } = vortices.evaluate(interpolate(cube.velocity, ([x, y]) => [-y, x, x * x]));
    expect(
      maxDifference(
        vorticity,
        interpolate(cube.velocity, ([x]) => [0, -2 * x, 2]),
      ),
    ).toBeLessThan(1e-12);
    expect(Math.max(...helicity.map(Math.abs))).toBeLessThan(1e-12);
    expect(vortices.evaluate(interpolate(cube.velocity, ([x, y]) => [-y, x, 3])).helicity[5]).toBeCloseTo(6, 12);
    const { velocity } = flowVariables(boxMesh({ size: [1, 1], cells: [2, 2] }));
    using plane = new Vortices(velocity);
    expect(plane.evaluate(interpolate(velocity, ([, y]) => [3 * y, 0])).vorticity[4]).toBeCloseTo(-3, 12);
  }
  expect(heapUsage().used).toBe(used);
});

describe('shearIndices', () => {
  it('matches a steady, a reversing, a turning and a still node, on uneven steps', () => {
    const shear = (t: number) => Float64Array.of(3, 4, 0.5 + Math.sin(t), 0, Math.cos(t), Math.sin(t), 0, 0);
    const time = (k: number) => 2 * Math.PI * (k / 2000) ** 2;
    let sums = emptyShearSums(4, 2);
    for (let k = 1; k <= 2000; k++) sums = addShear(sums, time(k) - time(k - 1), shear(time(k)), shear(time(k - 1)));
    const { TAWSS, OSI, RRT, ECAP } = shearIndices(sums);
    const size = 1 / 6 + Math.sqrt(3) / Math.PI;
    const osi = (1 - 0.5 / size) / 2;
    expect(maxDifference(TAWSS, [5, size, 1, 0])).toBeLessThan(1e-5);
    expect(maxDifference(OSI, [0, osi, 0.5, 0])).toBeLessThan(1e-5);
    expect(maxDifference(ECAP, [0, osi / size, 0.5, 0])).toBeLessThan(1e-5);
    expect(maxDifference(RRT.slice(0, 2), [0.2, 2])).toBeLessThan(1e-5);
    expect(RRT.every(Number.isFinite)).toBe(true);
  });

  it('is zero with no shear or no time', () => {
    for (const sums of [emptyShearSums(1, 3), addShear(emptyShearSums(1, 3), 1, new Float64Array(3))]) {
      expect(Object.values(shearIndices(sums)).map(([value]) => value)).toEqual([0, 0, 0, 0]);
    }
  });
});
