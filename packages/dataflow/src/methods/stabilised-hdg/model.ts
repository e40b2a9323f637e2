import { functionSpace, lagrange } from '@oseen/fem';
import { cellCount } from '@oseen/geometry';
import { hdgStokes, type HdgStokesOptions, type HdgStokes } from '@oseen/models';
import { blaming } from '../../blood/blaming.js';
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

export interface HybridOptions extends Required<Pick<HdgStokesOptions, 'degree' | 'pressure'>> {
  readonly symmetric: boolean;
  readonly penalty?: number;
  /** Holds the tangential velocity at zero on open boundaries. */
  readonly normalOutflow: boolean;
}

const hybrid = (run: Case): HybridOptions => optionsOf(run);

const termsStage = stage<HdgStokes>('hybrid terms', (context) => {
  const { read, use, own } = context;
  const { degree, pressure, normalOutflow, penalised } = read((run) => {
    const { degree, pressure, normalOutflow, penalty } = hybrid(run);
    return { degree, pressure, normalOutflow, penalised: penalty !== undefined };
  });
  const mesh = use(meshStage);
  checkSize(cellCount(mesh), 2, degree === 1 ? 'P2-dP1' : 'P3-dP2', 'hybrid DG');
  const open = boundariesWith(context, isOpen);
  const sliding = boundariesWith(context, ({ type }) => type === 'slip' || type === 'symmetry');
  const options: HdgStokesOptions = {
    degree,
    pressure,
    viscosity: following(context, ({ fluid }) => fluid.viscosity),
    epsilon: following(context, (run) => (hybrid(run).symmetric ? -1 : 1)),
    penalty: penalised ? following(context, (run) => hybrid(run).penalty ?? 0) : undefined,
    freeNormal: joinFacets(open),
    freeTangent: joinFacets(normalOutflow ? sliding : [...open, ...sliding]),
  };
  return own(blaming(['mesh'], () => hdgStokes(mesh, options)));
});

export const hdgStage = stage<Model>('hybrid solve', (context) => {
  const model = context.use(termsStage);
  const { mesh, element } = model.spaces.velocity;
  const data = flowData(context, functionSpace(mesh, lagrange(Math.max(2, element.degree)), 2));
  const solve = () => {
    const { velocity, pressure } = model.solve(data);
    return { values: { velocity: velocity.values, pressure: pressure.values } };
  };
  return { ...oneStepModel(model.spaces, solve), unknowns: model.unknowns };
});
