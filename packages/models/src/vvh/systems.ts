import { loops, tasksFor } from '@oseen/kernels/internal';
import { axpby, scale, type Operator } from '@oseen/linalg';
import { AXES, componentOf, type Grid } from './grid.js';
import type { Coefficients } from './parameters.js';
import type { Poisson } from './poisson.js';
import { extendToFreeWalls, imposeTemperatures, imposeWallVorticity, NO_FREE_WALLS } from './walls.js';

/** What every step on a grid shares. */
export interface Discretization {
  readonly grid: Grid;
  readonly lattice: Float64Array;
  readonly poisson: Poisson;
}

/** The unknowns on the heap. The sign of eta gives both saddle points one form. */
export interface Unknowns {
  /** (u, P) */
  readonly flow: Float64Array;
  /** (w, -eta) */
  readonly vortex: Float64Array;
  readonly temperature: Float64Array;
}

/** The equations for one unknown, which are linear while the other two are frozen. */
export interface System {
  readonly name: string;
  readonly unknown: Float64Array;
  /** It reads the values on the walls, and has no equations there. */
  readonly operator: Operator;
  /** Its results meet the homogeneous wall conditions, so corrections that are made of them keep the true ones. */
  readonly preconditioner: Operator;
  /** A bound on the operator's norm, for telling a residual from rounding error. */
  readonly stiffness: number;
  imposeWalls(): void;
  load(b: Float64Array): void;
}

/** The weights of the filter -alpha h^2 Lap, which keeps checkerboard modes out of P and eta. */
const ALPHA = { pressure: 0.25, helicalDensity: 1 };

const square = (rows: number, apply: Operator['apply']): Operator => ({ rows, columns: rows, apply });

/**
 * Equations (16)-(18) of the paper in the order of a Picard iteration, with the old-time terms that it leaves out:
 *
 *     -nu Lap u + w x u + grad P      = -Lap u_old / tau + (T - T0) up,   nu = 1 / tau + 1 / Re
 *     -mu Lap T + u . grad T          = -Lap T_old / tau,                 mu = 1 / tau + 1 / (Re Pr)
 *     -nu Lap w + 2 D(w) u - grad eta = -Lap w_old / tau + curl (T up)
 *
 * `scratch` has room for a vector field.
 */
export function picardSystems(
  { grid, lattice, poisson }: Discretization,
  { viscosity, diffusivity, pseudoTimeStep, up, temperatures, adiabatic, reference, scales }: Coefficients,
  old: Unknowns,
  { flow, vortex, temperature }: Unknowns,
  scratch: Float64Array,
): [System, System, System] {
  const n = grid.vertices;
  const tasks = tasksFor(16 * n);
  // 1 / tau acts as a viscosity, and alpha as the inverse of one.
  const unitViscosity = scales.length ** 2 / scales.time;
  const damping = unitViscosity / pseudoTimeStep;
  const [alphaP, alphaEta] = [ALPHA.pressure / unitViscosity, ALPHA.helicalDensity / unitViscosity];
  const [nu, mu] = [damping + viscosity, damping + diffusivity];
  const laplacianNorm = grid.spacing.reduce((sum, h) => sum + 4 / h ** 2, 0);
  const part = (x: Float64Array, component: number): Float64Array => componentOf(grid, x, component);
  const [noSlipCycle, heatCycle] = [poisson.cycle(NO_FREE_WALLS), poisson.cycle(adiabatic)];

  // The inverse of [-nu Lap, grad; 0, 1 / nu], since the Schur complement of the Stokes problem is close to 1 / nu.
  const blockTriangular = square(4 * n, (r, z) => {
    axpby(nu, part(r, 3), 0, part(z, 3));
    loops.vvh.addGradient(tasks, lattice, -nu, r, scratch);
    scale(1 / nu, scratch);
    for (const c of AXES) noSlipCycle.apply(part(scratch, c), part(z, c));
  });

  function saddlePointLoad(previous: Float64Array, curl: 0 | 1, b: Float64Array): void {
    for (const c of AXES) loops.vvh.diffusion(tasks, lattice, damping, part(previous, c), part(b, c));
    loops.vvh.buoyancy(tasks, lattice, curl, up, reference, temperature, b);
    part(b, 3).fill(0);
  }

  return [
    {
      name: 'velocity',
      unknown: flow,
      operator: square(4 * n, (x, y) => loops.vvh.momentum(tasks, lattice, nu, alphaP, vortex, x, y)),
      preconditioner: blockTriangular,
      stiffness: nu * laplacianNorm,
      imposeWalls: () => undefined,
      load: (b) => saddlePointLoad(old.flow, 0, b),
    },
    {
      name: 'temperature',
      unknown: temperature,
      operator: square(n, (x, y) => loops.vvh.heat(tasks, lattice, mu, flow, x, y)),
      preconditioner: square(n, (r, z) => {
        heatCycle.apply(r, z);
        extendToFreeWalls(grid, adiabatic, z);
      }),
      stiffness: mu * laplacianNorm,
      imposeWalls: () => imposeTemperatures(grid, temperatures, temperature),
      load: (b) => loops.vvh.diffusion(tasks, lattice, damping, old.temperature, b),
    },
    {
      name: 'vorticity',
      unknown: vortex,
      operator: square(4 * n, (x, y) => loops.vvh.vorticity(tasks, lattice, nu, alphaEta, flow, x, y)),
      preconditioner: blockTriangular,
      stiffness: nu * laplacianNorm,
      imposeWalls: () => imposeWallVorticity(grid, flow, vortex),
      load: (b) => saddlePointLoad(old.vortex, 1, b),
    },
  ];
}
