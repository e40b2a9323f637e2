import { Arena, HeapLimitError, heapUsage } from '@oseen/kernels';
import { primaryFields, vertexFields, type VvhFields, type VvhPrimaryFields } from './fields.js';
import { gridOf, latticeOf, type VvhBox } from './grid.js';
import { wallFluxes } from './heat-flux.js';
import { coefficientsOf, type VvhParameters } from './parameters.js';
import { poissonOn } from './poisson.js';
import { conduction } from './potentials.js';
import { checkState, stateAtRest, type VvhState } from './state.js';
import { statisticsOf, type VvhStatistics } from './statistics.js';
import { pseudoTimeStep, type VvhStep } from './step.js';
import type { VvhWall } from './walls.js';

/** It keeps nothing from call to call, and changes no state that it is given. */
export interface VvhSolver extends Disposable {
  /** Fluid at rest, with the temperature of pure conduction. */
  initialState(parameters: VvhParameters): VvhState;
  /** One step in pseudo-time towards the steady state. Throws a `SolveError` if it diverges. */
  step(state: VvhState, parameters: VvhParameters): VvhStep;
  fields(state: VvhState): VvhFields;
  /** Those of `fields` that are cheap enough for every step. */
  primaryFields(state: VvhState): VvhPrimaryFields;
  /** The mean of -dT/dn over each wall, with n outwards: in the heated cube, Nu at xmax and -Nu at xmin. */
  heatFlux(state: VvhState, parameters: VvhParameters): Record<VvhWall, number>;
  statistics(state: VvhState, parameters: VvhParameters): VvhStatistics;
}

/** Scalar fields on the heap at the peak of a step: 19 for the step, 36 for a linear solve, and up to 7 for multigrid. */
const FIELDS_AT_PEAK = 62;
const MIN_CELLS = 4;

function checkBox({ size, cells }: VvhBox): void {
  if (size.length !== 3 || !size.every((side) => Number.isFinite(side) && side > 0)) {
    throw new RangeError(`The box's size must be 3 positive numbers, not [${size.join(', ')}].`);
  }
  if (cells.length !== 3 || !cells.every((count) => Number.isInteger(count) && count >= MIN_CELLS)) {
    throw new RangeError(
      `The box's cells must be 3 whole numbers of at least ${MIN_CELLS}, not [${cells.join(', ')}].`,
    );
  }
}

/**
 * Steady natural convection in a box with no slip, by finite differences for velocity, vorticity and helical density
 * (Olshanskii, Int. J. Numer. Meth. Fluids, 2012). With lengths in units of L and temperatures of dT, velocities are
 * in units of sqrt(g beta dT L).
 *
 * @example
 * using solver = vvhSolver({ size: [1, 1, 1], cells: [32, 32, 32] });
 * const parameters = { rayleigh: 1e4 };
 * let step = solver.step(solver.initialState(parameters), parameters);
 * while (step.change > 1e-6) step = solver.step(step.state, parameters);
 */
export function vvhSolver(box: VvhBox): VvhSolver {
  checkBox(box);
  const grid = gridOf(box);
  const needed = FIELDS_AT_PEAK * Float64Array.BYTES_PER_ELEMENT * grid.vertices;
  const { used, capacity } = heapUsage();
  if (needed > capacity - used) throw new HeapLimitError(needed);

  using arena = new Arena();
  const discretization = { grid, lattice: arena.copy(latticeOf(grid)), poisson: arena.own(poissonOn(grid)) };
  const checked = (state: VvhState): VvhState => {
    checkState(grid, state);
    return state;
  };
  const owner = arena.move();
  return {
    initialState: (parameters) => stateAtRest(grid, conduction(discretization, coefficientsOf(parameters, grid.size))),
    step: (state, parameters) => pseudoTimeStep(discretization, checked(state), coefficientsOf(parameters, grid.size)),
    fields: (state) => vertexFields(discretization, checked(state)),
    primaryFields: (state) => primaryFields(grid, checked(state)),
    heatFlux: (state, parameters) => wallFluxes(grid, checked(state), coefficientsOf(parameters, grid.size)),
    statistics: (state, parameters) =>
      statisticsOf(discretization, checked(state), coefficientsOf(parameters, grid.size)),
    [Symbol.dispose]: () => owner[Symbol.dispose](),
  };
}
