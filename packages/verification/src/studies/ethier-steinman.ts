import { Field, given, interpolate, l2Norm } from '@oseen/fem';
import { boxMesh, topology } from '@oseen/geometry';
import { flowVariables, navierStokes, prescribedVelocity, type State } from '@oseen/models';
import { ethierSteinman } from '../exact-solutions.js';
import { against, type Study } from '../study.js';

/** The L2 error of the velocity after `steps` steps to `end`, from the exact state and history. */
function velocityError(cells: number, viscosity: number, end: number, steps: number): number {
  const exact = ethierSteinman(viscosity);
  const mesh = boxMesh({ origin: [-1, -1, -1], size: [2, 2, 2], cells: [cells, cells, cells] });
  const variables = flowVariables(mesh);
  const velocities = [prescribedVelocity(variables.velocity, topology(mesh).exteriorFacets, exact.velocity)];
  using model = navierStokes(variables, { density: 1, viscosity, velocities, tolerance: 1e-9 });
  const levelAt = (time: number): State['levels'][number] => ({
    time,
    values: {
      velocity: interpolate(variables.velocity, (point) => exact.velocity(point, time)),
      pressure: interpolate(variables.pressure, (point) => exact.pressure(point, time)),
    },
  });
  let state: State = { levels: [0, -end / steps].map(levelAt) };
  for (let step = 1; step <= steps; step++) state = model.step(state, (end * step) / steps).state;
  const computed = new Field(variables.velocity, state.levels[0].values.velocity);
  return l2Norm(mesh, computed.minus(given((point) => exact.velocity(point, end), { components: 3 })), { degree: 7 });
}

export const ethierSteinmanStudy: Study = {
  name: 'ethier-steinman',
  title: 'Orders of convergence of P2-P1 and BDF2 on an exact flow in 3D',
  *run(size) {
    const judge = against(
      'Theory, on the solution of Ethier and Steinman, Int. J. Numer. Meth. Fluids 19 (1994) 369-375',
    );
    const cells = size === 'full' ? 10 : 5;
    const [coarse, fine] = [cells, 2 * cells].map((n) => velocityError(n, 1, 0.02, 10));
    yield judge.near("order in space of the velocity's L2 error", Math.log2(coarse / fine), 3, 0.05);
    // Steps so long that the error in time outweighs the one in space.
    const [long, short] = [4, 8].map((steps) => velocityError(size === 'full' ? 20 : 12, 1, 1.6, steps));
    yield judge.near("order in time of the velocity's L2 error", Math.log2(long / short), 2, 0.15);
  },
};
