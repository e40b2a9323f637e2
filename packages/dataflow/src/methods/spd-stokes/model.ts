import { cellCount } from '@oseen/geometry';
import { spdStokes, type SpdStokes, type SpdStokesOptions } from '@oseen/models';
import { algebraicMultigrid } from '@oseen/preconditioners';
import type { Case } from '../../case/schema/case.js';
import { stage } from '../../graph/stage.js';
import type { Model } from '../../run/model.js';
import { boundariesWith, isOpen, joinFacets } from '../../stages/boundaries/boundaries.js';
import { following } from '../../stages/following.js';
import { meshStage } from '../../stages/mesh/mesh.js';
import { checkSize } from '../../stages/mesh/size-limit.js';
import { optionsOf } from '../method.js';
import { flowData } from '../steady/data.js';
import { oneStepModel } from '../steady/model.js';

export interface SpdOptions extends Required<Pick<SpdStokesOptions, 'stabilization' | 'innerProduct' | 'lumped'>> {
  readonly elements: string;
  readonly gamma?: number;
  readonly divergenceWeight: number;
  readonly maxIterations: number;
  readonly auxiliarySolver: 'cholesky' | 'multigrid';
}

const spd = (run: Case): SpdOptions => optionsOf(run);

const termsStage = stage<SpdStokes>('least-squares terms', (context) => {
  const { read, use, own } = context;
  const { elements, auxiliarySolver, ...options } = read((run) => {
    const { elements, auxiliarySolver, stabilization, innerProduct, lumped } = spd(run);
    return { elements, auxiliarySolver, stabilization, innerProduct, lumped };
  });
  const mesh = use(meshStage);
  checkSize(cellCount(mesh), mesh.dimension, elements);
  return own(
    spdStokes(mesh, {
      ...options,
      degrees: [Number(elements[1]), Number(elements[4])],
      gamma: following(context, (run) => spd(run).gamma ?? 1),
      divergenceWeight: following(context, (run) => spd(run).divergenceWeight),
      auxiliaryInverse: auxiliarySolver === 'multigrid' ? algebraicMultigrid : undefined,
      open: joinFacets(boundariesWith(context, isOpen)),
      solver: read(({ solver }) => solver.preconditioner === 'direct') ? 'direct' : undefined,
    }),
  );
});

const REMEDY =
  'Conjugate gradients slow down in long, narrow domains. Raise discretization.maxIterations, or set solver.preconditioner: direct.';

export const spdStokesStage = stage<Model>('least-squares solve', (context) => {
  const model = context.use(termsStage);
  const data = {
    ...flowData(context, model.spaces.velocity),
    ...context.read((run) => ({
      viscosity: run.fluid.viscosity,
      tolerance: run.solver.tolerance,
      maxIterations: spd(run).maxIterations,
    })),
  };
  const solve = () => {
    const { velocity, pressure, iterations } = model.solve(data);
    return { values: { velocity: velocity.values, pressure: pressure.values }, iterations };
  };
  return oneStepModel(model.spaces, solve, REMEDY);
});
