import { flowPreconditioners, FlowEquations, PressureLaplacian, Solver } from '@oseen/models';
import { ChoiceError, type Accuracy, type Choice } from '@oseen/models';
import { multigridThreshold, hasBlockMethods, partOf } from '@oseen/models/internal';
import { automaticReuse, fixedInterval, type Candidate, type ReusePolicy } from '@oseen/preconditioners';
import { CaseError } from '../case/case-error.js';
import type { Case } from '../case/schema/case.js';
import { viscosityRange } from '../case/schema/fluid.js';
import { stage, type StageContext } from '../graph/stage.js';
import { communicatorStage } from '../parallel/communicator.js';
import { boundariesWith, isOpen } from './boundaries.js';
import { constraintsStage, functionalsStage, spacesStage } from './discretization.js';
import { rheologyStage } from './rheology.js';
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
    ({ density, viscosity, darcy = 0 }) => {
      variables.darcy.value = darcy;
      variables.density.value = density;
      variables.viscosity.value = viscosity;
    },
  );
  const forms = use(formsStage);
  const highContrast = context.read(({ fluid }) => Boolean(fluid.regions) || fluid.rheology?.model === 'bingham');
  const physics = { rheology: use(rheologyStage), highContrast };
  return own(new FlowEquations(variables, forms, use(constraintsStage), Object.fromEntries(outlets), physics));
});

export const pressureLaplacianStage = stage<PressureLaplacian>('pressure Laplacian', (context) => {
  const { use, own } = context;
  const outlets = Object.fromEntries(boundariesWith(context, isOpen).map(({ name, facets }) => [name, facets]));
  return own(
    new PressureLaplacian(
      use(spacesStage),
      use(constraintsStage),
      outlets,
      context.read(({ time }) => (time ? 'time steps' : 'steady flow')),
      context.read(({ solver }) => partOf(solver.preconditioner, 'pressure')),
    ),
  );
});

/** Candidates for the mesh's refinements. A choice that is not defined for the case is blamed on `key`. */
export function chosen(
  { read, use }: StageContext,
  key: 'preconditioner' | 'scalars',
  candidates: (refinements?: number) => Candidate[],
): Candidate[] {
  try {
    // A part of a refined mesh is no refinement of anything.
    if (use(communicatorStage).size > 1) return candidates(0);
    return candidates(read(({ mesh, adapt }) => (adapt || mesh.split === 'barycentric' ? 0 : mesh.refine)));
  } catch (error) {
    if (!(error instanceof ChoiceError)) throw error;
    throw new CaseError([{ path: ['solver', key, ...error.path], message: error.problem }]);
  }
}

const thresholdStage = stage<number>('multigrid threshold', ({ use }) => multigridThreshold(use(spacesStage).velocity));

/** The case's preconditioner for a time step, with `auto` decided by how far a diffusivity reaches in one. */
export function stepPreconditioner({ read, use }: StageContext, diffusivityOf: (run: Case) => number): Choice {
  const threshold = use(thresholdStage);
  return read((run) => {
    if (run.solver.preconditioner !== 'auto') return run.solver.preconditioner;
    return diffusivityOf(run) * (run.time?.step ?? 0) > threshold ? 'multigrid' : 'block';
  });
}

/** The preconditioners to try, from the cheapest to the sturdiest. */
export const candidatesStage = stage<readonly Candidate[]>('preconditioner choice', (context) => {
  const { use } = context;
  const factored =
    !hasBlockMethods(use(spacesStage).elements) && context.read(({ solver }) => solver.preconditioner === 'auto');
  const choice = factored
    ? 'direct'
    : stepPreconditioner(context, ({ fluid }) => viscosityRange(fluid).largest / fluid.density);
  return chosen(context, 'preconditioner', (refinements) =>
    flowPreconditioners(use(systemStage), choice, () => use(pressureLaplacianStage), refinements),
  );
});

/** Rounding errors leave about this much of a weighted residual. */
const TIGHTEST = 1e-13;

/**
 * The accuracy of a time step's solve. A stiff zone's rigid motion counts for much in the weighted solution and for little
 * in the weighted residual, so an error in it would pass unseen unless the tolerance falls with the viscosities' ratio.
 */
export function stepAccuracy({ fluid, solver: { tolerance, maxIterations } }: Case): Accuracy {
  const { least, largest } = viscosityRange(fluid);
  return { tolerance: Math.max(tolerance * (least / largest), Math.min(tolerance, TIGHTEST)), maxIterations };
}

export function reusePolicyOf({ read }: StageContext): ReusePolicy {
  const reuse = read(({ solver }) => solver.reuse);
  return reuse === 'auto' ? automaticReuse() : fixedInterval(reuse);
}

export const solverStage = stage<Solver<FlowEquations>>('solver', (context) => {
  const { use, own, follow } = context;
  const solver = own(new Solver(use(systemStage), use(candidatesStage), reusePolicyOf(context)));
  follow(
    ({ fluid, time, discretization }) => [fluid, time?.step, discretization],
    () => solver.preconditioner.outdate('the fluid, the step or the stabilization changed'),
  );
  return solver;
});
