import { nodePoint } from '@oseen/fem';
import { boxMesh, refineUniformly, topology, type Mesh } from '@oseen/geometry';
import { heapUsage } from '@oseen/kernels';
import { flowVariables, navierStokes, prescribedVelocity } from '@oseen/models';
import { expect, test } from 'vitest';

/** Kovasznay's wake at Re 40, which solves the steady equations exactly. */
const DECAY = 20 - Math.sqrt(400 + 4 * Math.PI ** 2);
const wake = ([x, y]: number[]): number[] => [
  1 - Math.exp(DECAY * x) * Math.cos(2 * Math.PI * y),
  (DECAY / (2 * Math.PI)) * Math.exp(DECAY * x) * Math.sin(2 * Math.PI * y),
];

function wakeError(mesh: Mesh, preconditioner?: 'multigrid'): number {
  const variables = flowVariables(mesh);
  const velocities = [prescribedVelocity(variables.velocity, topology(mesh).exteriorFacets, wake)];
  using model = navierStokes(variables, { density: 1, viscosity: 1 / 40, velocities, preconditioner });
  const { velocity } = model.steady().state.levels[0].values;
  return Math.max(...velocity.map((value, k) => Math.abs(value - wake(nodePoint(variables.velocity, k >> 1))[k % 2])));
}

test("steady flow converges to Kovasznay's at third order, by LU and by multigrid alike", () => {
  const { used } = heapUsage();
  const coarse = boxMesh({ size: [1, 1], cells: [8, 8] });
  const fine = refineUniformly(coarse).mesh;
  expect(Math.log2(wakeError(coarse) / wakeError(fine))).toBeGreaterThan(2.8);
  expect(wakeError(fine, 'multigrid')).toBeCloseTo(wakeError(fine), 7);
  expect(heapUsage().used).toBe(used);
});
