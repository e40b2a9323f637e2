import { Arena } from '@oseen/kernels';
import { axpy, bicgstab, norm, scale, SolveError, type SolveReport } from '@oseen/linalg';
import { combine } from '@oseen/linalg/internal';
import { componentOf, type Grid } from './grid.js';
import type { Coefficients } from './parameters.js';
import type { VvhState } from './state.js';
import { picardSystems, type Discretization, type System, type Unknowns } from './systems.js';

/** The state after one step in pseudo-time, and the work that it took. */
export interface VvhStep {
  readonly state: VvhState;
  /** The L2 norm of the change of (u, w, T) over tau, in the flow's own units. The paper stops at 1e-6. */
  readonly change: number;
  readonly picardIterations: number;
  /** BiCGStab iterations, summed over the Picard iterations. */
  readonly iterations: { readonly velocity: number; readonly temperature: number; readonly vorticity: number };
}

/** Both the Picard iteration and each of its linear solves reduce their residual by this factor. */
const REDUCTION = 0.01;
const MAX_PICARD_ITERATIONS = 50;
const MAX_LINEAR_ITERATIONS = 300;
/** A residual below this share of the terms that were summed into it is rounding error. */
const ROUNDING = 1e-14;

function toHeap(arena: Arena, grid: Grid, state: VvhState): Unknowns {
  const saddlePoint = (field: Float64Array, multiplier: Float64Array): Float64Array => {
    const x = arena.uninitialized(4 * grid.vertices);
    x.set(field);
    x.set(multiplier, field.length);
    return x;
  };
  const vortex = saddlePoint(state.vorticity, state.helicalDensity);
  scale(-1, componentOf(grid, vortex, 3));
  return {
    flow: saddlePoint(state.velocity, state.bernoulliPressure),
    vortex,
    temperature: arena.copy(state.temperature),
  };
}

/** It uses up `vortex`. */
function fromHeap(grid: Grid, { flow, vortex, temperature }: Unknowns): VvhState {
  const split = 3 * grid.vertices;
  scale(-1, vortex.subarray(split));
  return {
    velocity: flow.slice(0, split),
    vorticity: vortex.slice(0, split),
    temperature: temperature.slice(),
    bernoulliPressure: flow.slice(split),
    helicalDensity: vortex.slice(split),
  };
}

/** r = b - A x. Returns its norm. */
function findResidual(system: System, r: Float64Array): number {
  using arena = new Arena();
  const product = arena.uninitialized(r.length);
  system.load(r);
  system.operator.apply(system.unknown, product);
  return combine([-1], [product], 1, r);
}

/** The norms of a system's residual around a solve, and of its rounding error. */
interface Correction {
  readonly before: number;
  readonly after: number;
  readonly noise: number;
  readonly iterations: number;
}

function correct(system: System, subject: string): Correction {
  using arena = new Arena();
  const { unknown, operator, preconditioner, stiffness } = system;
  const [r, correction] = [arena.uninitialized(unknown.length), arena.f64(unknown.length)];
  system.imposeWalls();
  const before = findResidual(system, r);
  const noise = ROUNDING * stiffness * norm(unknown);
  const report = bicgstab(operator, r, correction, {
    preconditioner,
    tolerance: REDUCTION,
    absoluteTolerance: Number.isFinite(noise) ? noise : 0,
    maxIterations: MAX_LINEAR_ITERATIONS,
  });
  if (!report.converged) throw new SolveError(report, `${subject} ${system.name} solve`);
  axpy(1, correction, unknown);
  return { before, after: report.residual * before, noise, iterations: report.iterations };
}

/** Solves the nonlinear problem of one step. Returns the iterations that each system took, and their own number. */
function picard(systems: readonly System[], subject: string): { linear: number[]; sweeps: number } {
  const linear = systems.map(() => 0);
  const history = [1];
  for (let initial; ;) {
    const solves = systems.map((system) => correct(system, subject));
    solves.forEach(({ iterations }, s) => (linear[s] += iterations));
    initial ??= Math.hypot(...solves.map(({ before }) => before));
    // Only the first system depends on unknowns that have changed since it was solved.
    using arena = new Arena();
    const stale = findResidual(systems[0], arena.uninitialized(systems[0].unknown.length));
    const residual = Math.hypot(stale, ...solves.slice(1).map(({ after }) => after));
    const sweeps = history.push(residual / initial) - 1;
    const noise = Math.hypot(...solves.map((solve) => solve.noise));
    if (residual <= Math.max(REDUCTION * initial, 2 * noise)) return { linear, sweeps };
    if (sweeps < MAX_PICARD_ITERATIONS) continue;
    const report: SolveReport = {
      converged: false,
      status: 'iteration limit',
      iterations: sweeps,
      residual: history[sweeps],
      history,
    };
    throw new SolveError(report, `${subject} Picard iteration`);
  }
}

/** One implicit step of (15), whose time derivative stands under -Lap. */
export function pseudoTimeStep(discretization: Discretization, state: VvhState, coefficients: Coefficients): VvhStep {
  using arena = new Arena();
  const { grid } = discretization;
  const tau = coefficients.pseudoTimeStep;
  const now = toHeap(arena, grid, state);
  // The old multipliers play no part.
  const old = {
    flow: arena.copy(state.velocity),
    vortex: arena.copy(state.vorticity),
    temperature: arena.copy(state.temperature),
  };
  const systems = picardSystems(discretization, coefficients, old, now, arena.uninitialized(3 * grid.vertices));
  const subject = `A pseudo-time step of ${tau} diverged; a shorter one or a finer grid may not. Its`;
  const { linear, sweeps } = picard(systems, subject);

  const [du, dw, dT] = (['flow', 'vortex', 'temperature'] as const).map((name) =>
    combine([-1], [now[name].subarray(0, old[name].length)], 1, old[name]),
  );
  const { length, time, temperature } = coefficients.scales;
  const cellVolume = grid.spacing.reduce((product, h) => (product * h) / length, 1);
  return {
    state: fromHeap(grid, now),
    change: (Math.sqrt(cellVolume) * Math.hypot((du * time) / length, dw * time, dT / temperature)) / tau,
    picardIterations: sweeps,
    iterations: { velocity: linear[0], temperature: linear[1], vorticity: linear[2] },
  };
}
