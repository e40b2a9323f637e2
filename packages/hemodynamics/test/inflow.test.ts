import { dot, facetNodes, Field, integrate, nodePoint, normal, pointValue } from '@oseen/fem';
import { boxMesh, pipeMesh } from '@oseen/geometry';
import { HemodynamicsError, inflow } from '@oseen/hemodynamics';
import { heapUsage } from '@oseen/kernels';
import { describe, expect, it } from 'vitest';
import { capOn, mapped } from './meshes.js';

const pipe = pipeMesh({ radius: 1, length: 2, around: 16, along: 2, jitter: { amount: 0.3, seed: 1 } });

function velocityOf(options: Parameters<typeof inflow>[0], time = 0) {
  const u = new Field(options.space);
  inflow(options)(time, u.values);
  return u;
}

describe.each(['developed', 'parabolic', 'plug'] as const)('the %s profile', (profile) => {
  const warped = mapped(pipe, ([x, y, z]) => [1.5 * x + 0.3 * z, y, z + 0.4 * y + 0.1 * x * x].map((c) => 1e-3 * c));

  it.each([1, 2])('carries the exact flow through a tiny warped ellipse at degree %i', (degree) => {
    const cap = capOn(warped, degree);
    const used = heapUsage().used;
    const u = velocityOf({ ...cap, profile, flow: (t) => 1e-6 * t }, 3);
    expect(integrate(warped, dot(u, normal(warped)), cap) / 1e-6).toBeCloseTo(-3, 12);
    expect([...cap.wallNodes].flatMap((node) => [...u.values.subarray(3 * node, 3 * node + 3)]).some(Boolean)).toBe(
      false,
    );
    expect(heapUsage().used).toBe(used);
  });

  it('refuses a cap with no free node', () => {
    const cap = capOn(boxMesh({ size: [1, 1], cells: [1, 1] }), 1, 'xmin', ['ymin', 'ymax']);
    expect(() => inflow({ ...cap, profile, flow: () => 1 })).toThrow(/all its nodes on the wall/);
  });
});

describe('inflow', () => {
  const channel = boxMesh({ size: [1, 2], cells: [2, 3] });

  it.each([
    ['parabolic', ['ymin', 'ymax'], (y: number) => 0.75 * y * (2 - y)],
    ['developed', ['ymin', 'ymax'], (y: number) => 0.75 * y * (2 - y)],
    ['developed', ['ymax'], (y: number) => (3 / 16) * (4 - y * y)],
  ] as const)('is exact in a channel: %s, with walls %j', (profile, walls, exact) => {
    const cap = capOn(channel, 2, 'xmax', [...walls]);
    const { values } = velocityOf({ ...cap, profile, flow: () => 1 });
    for (const node of facetNodes(cap.space, cap.facets)) {
      expect(values[2 * node]).toBeCloseTo(-exact(nodePoint(cap.space, node)[1]), 9);
    }
  });

  it('peaks at 2.0962 times the mean in a square duct', () => {
    const cap = capOn(boxMesh({ size: [1, 1, 1], cells: [8, 8, 1] }), 2, 'zmin', ['xmin', 'xmax', 'ymin', 'ymax']);
    const u = velocityOf({ ...cap, profile: 'developed', flow: () => 1 });
    expect(pointValue(u, [0.5, 0.5, 0])[2]).toBeCloseTo(2.0962, 2);
  });

  it('refuses a wall as an inlet, and a developed profile without a wall', () => {
    expect(() => inflow({ ...capOn(pipe, 2, 'wall', []), profile: 'plug', flow: () => 1 })).toThrow(/far from flat/);
    expect(() => inflow({ ...capOn(pipe, 2, 'inlet', []), profile: 'developed', flow: () => 1 })).toThrow(
      HemodynamicsError,
    );
  });
});
