import { cellCount } from '@oseen/geometry';
import { formatPoint } from '@oseen/geometry/internal';
import { findCorner, weightedFlow, type WeightedFlow, type WeightedFlowOptions } from '@oseen/models';
import { blaming } from '../../blood/blaming.js';
import { CaseError } from '../../case/case-error.js';
import { stage } from '../../graph/stage.js';
import type { Model } from '../../run/model.js';
import { boundariesWith, isOpen } from '../../stages/boundaries/boundaries.js';
import { following } from '../../stages/following.js';
import { meshStage } from '../../stages/mesh/mesh.js';
import { checkSize } from '../../stages/mesh/size-limit.js';
import { optionsOf } from '../method.js';
import { flowData } from '../steady/data.js';
import { oneStepModel } from '../steady/model.js';

export interface CornerOptions extends Pick<
  WeightedFlowOptions,
  'corner' | 'radius' | 'weightExponent' | 'basisExponent' | 'uzawa'
> {
  readonly iteration?: 'newton' | 'picard';
}

/** The weights are in every term, so a change of theirs assembles all. */
const termsStage = stage<WeightedFlow>('weighted terms', (context) => {
  const { read, use, own, notify } = context;
  const [mesh, { iteration, uzawa, ...weights }] = [
    use(meshStage),
    read((run) => ({ ...optionsOf<CornerOptions>(run) })),
  ];
  checkSize(cellCount(mesh), 2, 'P2-dP1');
  const { point, angle, exponent } = blaming(['discretization', 'corner'], () => findCorner(mesh, weights.corner));
  const described = `The corner at ${formatPoint(point)} has ${Math.round((180 * angle) / Math.PI)} degrees, so lambda is ${exponent.toFixed(4)}.`;
  // To the digits that are shown, so that lambda - 1 can be typed.
  if ((weights.basisExponent ?? 0) < exponent - 1 - 1e-4)
    throw CaseError.at(['discretization', 'basisExponent'], `${described} Choose a value from lambda - 1 to 0.`);
  notify({ level: 'info', message: described });

  const options: WeightedFlowOptions = {
    ...weights,
    viscosity: following(context, ({ fluid }) => fluid.viscosity),
    reaction: read(({ fluid }) => Boolean(fluid.darcy)) ? following(context, ({ fluid }) => fluid.darcy ?? 0) : 0,
    inertia: read(({ equations }) => equations === 'stokes')
      ? undefined
      : { density: following(context, ({ fluid }) => fluid.density), iteration },
    open: boundariesWith(context, isOpen).map(({ key, facets }) => ({
      facets,
      backflow: following(context, ({ boundaries: { [key]: given } }) => (isOpen(given) ? given.backflow : 0)),
    })),
    uzawa: uzawa && { ...uzawa, tolerance: read(({ solver }) => solver.tolerance) },
  };
  return own(blaming(['discretization'], () => weightedFlow(mesh, options)));
});

const REMEDY =
  "The method is for slow flow. Check the units, try a finer mesh, Newton's iteration and no Uzawa, or leave out discretization.method.";

export const weightedCornerStage = stage<Model>('weighted solve', (context) => {
  const model = context.use(termsStage);
  const data = {
    ...flowData(context, model.spaces.velocity),
    tolerance: context.read(({ solver }) => solver.tolerance),
  };
  const solve = () => {
    const { plainValues, iterations } = model.solve(data);
    return { values: plainValues(), iterations };
  };
  return oneStepModel(model.spaces, solve, REMEDY);
});
