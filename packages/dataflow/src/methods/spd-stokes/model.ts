import { cellCount } from '@oseen/geometry';
import { spdStokes, type SpdStokes, type SpdStokesOptions } from '@oseen/models';
import { algebraicMultigrid } from '@oseen/preconditioners';
import { stage } from '../../graph/stage.js';
import type { Model } from '../../run/model.js';
import { boundariesWith, isOpen, joinFacets } from '../../stages/boundaries.js';
import { following } from '../../stages/following.js';
import { meshStage } from '../../stages/mesh.js';
import { checkSize } from '../../stages/size-limit.js';
import { optionsOf } from '../method.js';
import { flowData } from '../steady/data.js';
import { oneStepModel } from '../steady/model.js';

export interface SpdOptions extends Required<Pick<SpdStokesOptions, 'stabilization' | 'innerProduct' | 'lumped'>> {
  readonly elements: string;
  readonly gamma?: number;
  readonly auxiliarySolver: 'cholesky' | 'multigrid';
}

const termsStage = stage<SpdStokes>('least-squares terms', (context) => {
  const { read, use, own } = context;
  const { elements, auxiliarySolver, ...options } = read((run) => ({ ...optionsOf<SpdOptions>(run), gamma: 1 }));
  const mesh = use(meshStage);
  checkSize(cellCount(mesh), mesh.dimension, elements);
  return own(
    spdStokes(mesh, {
      ...options,
      degrees: [Number(elements[1]), Number(elements[4])],
      gamma: following(context, (run) => optionsOf<SpdOptions>(run).gamma ?? 1),
      auxiliaryInverse: auxiliarySolver === 'multigrid' ? algebraicMultigrid : undefined,
      open: joinFacets(boundariesWith(context, isOpen)),
      solver: read(({ solver }) => solver.preconditioner === 'direct') ? 'direct' : undefined,
    }),
  );
});

const REMEDY =
  'Conjugate gradients slow down in long, narrow domains. Raise solver.maxIterations, or set solver.preconditioner: direct.';

export const spdStokesStage = stage<Model>('least-squares solve', (context) => {
  const model = context.use(termsStage);
  const data = {
    ...flowData(context, model.spaces.velocity),
    ...context.read(({ fluid: { viscosity }, solver: { tolerance, maxIterations } }) => ({
      viscosity,
      tolerance,
      maxIterations,
    })),
  };
  const solve = () => {
    const { velocity, pressure, iterations } = model.solve(data);
    return { values: { velocity: velocity.values, pressure: pressure.values }, iterations };
  };
  return oneStepModel(model.spaces, solve, REMEDY);
});
