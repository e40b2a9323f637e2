import { Field, given, interpolate, l2Norm } from '@oseen/fem';
import { boxMesh, topology, type Mesh } from '@oseen/geometry';
import { flowVariables, navierStokes, prescribedVelocity, type State } from '@oseen/models';
import { ethierSteinman } from '../exact/exact-solutions.js';
import { against, type Study } from '../study.js';

const viscosity = 1;
const exact = ethierSteinman(viscosity);

const cube = (n: number): Mesh => boxMesh({ origin: [-1, -1, -1], size: [2, 2, 2], cells: [n, n, n] });

/** The velocity after `steps` steps to `end`, from the exact state and history. */
function velocityAfter(mesh: Mesh, end: number, steps: number): Field {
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
  return new Field(variables.velocity, state.levels[0].values.velocity);
}

export const ethierSteinmanStudy: Study = {
  name: 'ethier-steinman',
  title: 'Orders of convergence of P2-P1 and BDF2 on an exact flow in 3D',
  *run(size) {
    const judge = against(
      'Theory, on the solution of Ethier and Steinman, Int. J. Numer. Meth. Fluids 19 (1994) 369-375',
    );
    const cells = size === 'full' ? 10 : 5;
    const truth = given((point) => exact.velocity(point, 0.02), { components: 3 });
    const [coarse, fine] = [cube(cells), cube(2 * cells)].map((mesh) =>
      l2Norm(mesh, velocityAfter(mesh, 0.02, 10).minus(truth), { degree: 7 }),
    );
    yield judge.near("order in space of the velocity's L2 error", Math.log2(coarse / fine), 3, 0.05);

    // The error in space would hide that in time, so this one is measured against far shorter steps on the same mesh.
    const mesh = cube(cells);
    const [long, short, limit] = [20, 40, 320].map((steps) => velocityAfter(mesh, 0.4, steps));
    yield judge.near(
      "order in time of the velocity's L2 error",
      Math.log2(l2Norm(mesh, long.minus(limit)) / l2Norm(mesh, short.minus(limit))),
      2,
      0.05,
    );
  },
};
