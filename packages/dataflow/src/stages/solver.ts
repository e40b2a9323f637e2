import { flowPreconditioners, FlowEquations, PressureLaplacian, Solver } from '@oseen/models';
import { automaticReuse, fixedInterval, type Candidate } from '@oseen/preconditioners';
import { stage } from '../graph/stage.js';
import { boundariesWith, isOpen } from './boundaries.js';
import { constraintsStage, functionalsStage, spacesStage } from './discretization.js';
import { formsStage } from './terms.js';

/** The weighted sum of all terms. The fluid and the step are its weights. */
export const systemStage = stage<FlowEquations>('system', (context) => {
  const { use, own, follow } = context;
  const variables = use(spacesStage);
  const open = new Set(boundariesWith(context, isOpen).map(({ name }) => name));
  const outlets = [...use(functionalsStage)].flatMap(([name, { flow }]) =>
    open.has(name) ? [[name, flow] as const] : [],
  );
  follow(
    ({ fluid, time }) => ({ ...fluid, step: time?.step }),
    ({ density, viscosity }) => {
      variables.density.value = density;
      variables.viscosity.value = viscosity;
    },
  );
  return own(new FlowEquations(variables, use(formsStage), use(constraintsStage), Object.fromEntries(outlets)));
});

export const pressureLaplacianStage = stage<PressureLaplacian>('pressure Laplacian', (context) => {
  const { use, own } = context;
  const outlets = Object.fromEntries(boundariesWith(context, isOpen).map(({ name, facets }) => [name, facets]));
  return own(new PressureLaplacian(use(spacesStage), use(constraintsStage), outlets));
});

/** The preconditioners to try, from the cheapest to the sturdiest. */
export const candidatesStage = stage<readonly Candidate[]>('preconditioner choice', ({ read, use }) => {
  const { kind, thresholds } = read(({ solver }) => ({ kind: solver.preconditioner, thresholds: solver.ilu2 }));
  return flowPreconditioners(
    use(systemStage),
    kind === 'auto' ? 'block' : kind,
    () => use(pressureLaplacianStage),
    thresholds,
  );
});

export const solverStage = stage<Solver<FlowEquations>>('solver', ({ read, use, own, follow }) => {
  const reuse = read(({ solver }) => solver.reuse);
  const solver = own(
    new Solver(use(systemStage), use(candidatesStage), reuse === 'auto' ? automaticReuse() : fixedInterval(reuse)),
  );
  follow(
    ({ fluid, time, discretization }) => [fluid, time?.step, discretization],
    () => solver.preconditioner.outdate('the fluid, the step or the stabilization changed'),
  );
  return solver;
});
