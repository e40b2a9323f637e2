import { SolveError } from '@oseen/linalg';
import { vvhSolver, type TimeLevel, type VvhSolver, type VvhState, type VvhStep } from '@oseen/models';
import { stage, type StageContext } from '../../graph/stage.js';
import type { Model, RunState } from '../../run/model.js';
import { RunError } from '../../run/run-error.js';
import { checkComponents } from '../../stages/equations/body-force.js';
import { initialValues } from '../../stages/solving/initial.js';
import { optionsOf } from '../method.js';
import { toGrid, toLevel, vertexSpacesStage, type VertexSpaces } from './fields.js';
import { problemStage, scaledBox, type VvhOptions } from './problem.js';

/** The change of the first step and of the latest. */
export const CHANGES = 'VVH changes';
/** The mean of -dT/dn on each wall from xmin to zmax, in the solver's units. */
export const WALL_FLUXES = 'VVH wall fluxes';
/** The numbers that the steps so far were taken for. */
const PROBLEM = 'VVH problem';
/** These live at the centres of the cells, and are only first guesses for the next step. */
const MULTIPLIERS = { bernoulliPressure: 'VVH Bernoulli pressure', helicalDensity: 'VVH helical density' } as const;

const solverStage = stage<VvhSolver>('VVH multigrid', ({ read, own }) => own(vvhSolver(read(scaledBox))));

function givenFields({ read }: StageContext, { spaces }: VertexSpaces): TimeLevel['values'] {
  const { velocity, temperature } = read(({ initial }) => initial) ?? {};
  if (velocity) checkComponents(spaces.velocity.mesh, velocity, ['initial', 'velocity']);
  return {
    ...(velocity && { velocity: initialValues(spaces.velocity, velocity, ['initial', 'velocity']) }),
    ...(temperature !== undefined && {
      temperature: initialValues(spaces.temperature, [temperature], ['initial', 'temperature']),
    }),
  };
}

/** Steady convection in a box, as a run of steps in pseudo-time that ends when they change nothing more. */
export const vvhStage = stage<Model>('VVH steps', (context) => {
  const { read, use } = context;
  const { tolerance, maxSteps } = read((run) => ({
    tolerance: run.solver.tolerance,
    maxSteps: optionsOf<VvhOptions>(run).maxSteps,
  }));
  const [layout, solver, problem] = [use(vertexSpacesStage), use(solverStage), use(problemStage)];
  const { parameters, units } = problem;
  const given = givenFields(context, layout);
  const description = JSON.stringify([problem, tolerance, read(({ initial }) => initial)]);
  const signature = Float64Array.from(new TextEncoder().encode(description));

  /** A new count of steps, from some fields and conduction for the others. */
  const startFrom = (known: TimeLevel['values'], memory: RunState['memory'] = {}): RunState => {
    const conduction = toLevel(layout, problem, solver.primaryFields(solver.initialState(parameters)));
    const kept = Object.entries(known).filter(([name]) => name in conduction);
    const values = { ...conduction, ...Object.fromEntries(kept) };
    const guesses = Object.values(MULTIPLIERS).flatMap((name) => (name in memory ? [[name, memory[name]]] : []));
    return {
      levels: [{ time: 0, values }],
      index: 0,
      memory: { ...Object.fromEntries(guesses), [PROBLEM]: signature },
    };
  };

  const step = ({ levels: [{ time, values }], memory }: RunState): VvhStep => {
    const zero = new Float64Array(layout.vertices.length);
    const state: VvhState = {
      velocity: toGrid(layout, problem, values, 'velocity'),
      vorticity: toGrid(layout, problem, values, 'vorticity'),
      temperature: toGrid(layout, problem, values, 'temperature'),
      bernoulliPressure: memory[MULTIPLIERS.bernoulliPressure] ?? zero,
      helicalDensity: memory[MULTIPLIERS.helicalDensity] ?? zero,
    };
    try {
      return solver.step(state, parameters);
    } catch (error) {
      if (!(error instanceof SolveError)) throw error;
      throw new RunError(time, error.message, 'Lower discretization.pseudoTimeStep.', { cause: error });
    }
  };

  const progress: Model['progress'] = ({ memory }) => {
    const [first, latest] = memory[CHANGES] ?? [Infinity, Infinity];
    if (latest <= tolerance) return 1;
    return latest < first ? Math.log(first / latest) / Math.log(first / tolerance) : 0;
  };

  return {
    spaces: layout.spaces,
    start: () => startFrom(given),
    adopt(state, resumed) {
      // After the end, any change takes one more step, so that new observers have something to measure.
      const goesOn = state.memory[PROBLEM]?.join() === signature.join() && (resumed || progress(state) < 1);
      return goesOn ? state : startFrom(state.levels[0].values, state.memory);
    },
    progress,
    advance(before) {
      const [{ time }] = before.levels;
      const [first, latest] = before.memory[CHANGES] ?? [];
      if (before.index >= maxSteps) {
        throw new RunError(
          time,
          `No steady state was found in ${maxSteps} steps: the change fell from ${first.toPrecision(2)} to ${latest.toPrecision(2)}, not to ${tolerance}.`,
          'Raise discretization.maxSteps. If the change stalls, the flow may be unsteady: use finite elements with "time".',
        );
      }
      const { state, change, iterations } = step(before);
      const values = toLevel(layout, problem, solver.primaryFields(state));
      const memory = {
        [PROBLEM]: signature,
        [CHANGES]: Float64Array.of(first ?? change, change),
        [WALL_FLUXES]: Float64Array.from(Object.values(solver.heatFlux(state, parameters))),
        [MULTIPLIERS.bernoulliPressure]: state.bernoulliPressure,
        [MULTIPLIERS.helicalDensity]: state.helicalDensity,
      };
      const next = time + (parameters.pseudoTimeStep * units.length) / units.velocity;
      return {
        state: { levels: [{ time: next, values }], index: before.index + 1, memory },
        iterations: iterations.velocity + iterations.temperature + iterations.vorticity,
        preparations: [],
      };
    },
  };
});
