import { loops, tasksFor } from '@oseen/kernels/internal';
import { bicgstab, SolveError } from '@oseen/linalg';
import { curl } from './calculus.js';
import { AXES, componentOf } from './grid.js';
import type { Coefficients } from './parameters.js';
import type { Discretization } from './systems.js';
import { clearWalls, extendToFreeWalls, imposeTemperatures, wallOf, WALLS, type FreeWalls } from './walls.js';

/** -Lap x = f, with dx/dn = 0 on the free walls and x = 0 on the others. */
function solvePoisson(
  { grid, poisson }: Discretization,
  free: FreeWalls,
  f: Float64Array,
  subject: string,
): Float64Array {
  const [b, x] = [f.slice(), new Float64Array(grid.vertices)];
  clearWalls(grid, b);
  const report = bicgstab(poisson.laplacian(free), b, x, { preconditioner: poisson.cycle(free) });
  if (!report.converged) throw new SolveError(report, subject);
  extendToFreeWalls(grid, free, x);
  return x;
}

/** -Lap psi = curl u, with psi x n = 0 and d(psi . n)/dn = 0 on the walls. */
export function streamFunction(discretization: Discretization, u: Float64Array): Float64Array {
  const { grid } = discretization;
  const w = curl(grid, u);
  const psi = new Float64Array(w.length);
  for (const c of AXES) {
    const free = WALLS.map((_, wall) => wallOf(grid, wall).axis === c);
    const subject = 'The solve for the stream function';
    componentOf(grid, psi, c).set(solvePoisson(discretization, free, componentOf(grid, w, c), subject));
  }
  return psi;
}

/** The steady temperature of fluid at rest. */
export function conduction(discretization: Discretization, coefficients: Coefficients): Float64Array {
  const { grid, lattice } = discretization;
  const { temperatures, adiabatic, reference } = coefficients;
  const guess = new Float64Array(grid.vertices).fill(reference);
  imposeTemperatures(grid, temperatures, guess);
  const source = new Float64Array(grid.vertices);
  loops.vvh.diffusion(tasksFor(7 * grid.vertices), lattice, -1, guess, source);
  const correction = solvePoisson(discretization, adiabatic, source, 'The solve for the initial temperature');
  const T = guess.map((value, vertex) => value + correction[vertex]);
  imposeTemperatures(grid, temperatures, T);
  return T;
}
