import { ChoiceError, flowPreconditioners, PressureLaplacian, type Choice } from '@oseen/models';
import { hasBlockMethods, multigridThreshold, partOf } from '@oseen/models/internal';
import type { Candidate } from '@oseen/preconditioners';
import { CaseError } from '../../case/case-error.js';
import type { Case } from '../../case/schema/case.js';
import { viscosityRange } from '../../case/schema/fluid.js';
import { stage, type StageContext } from '../../graph/stage.js';
import { communicatorStage } from '../../parallel/communicator.js';
import { boundariesWith, isOpen } from '../boundaries/boundaries.js';
import { constraintsStage, spacesStage } from '../equations/discretization.js';
import { systemStage } from '../equations/system.js';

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
