import { probesStage } from '../../observers/probes.js';
import type { Method } from '../method.js';
import { cannotUse } from '../scope.js';
import { fsiEstimator, fsiStage } from './model.js';
import { fsiKeys, type FsiOptions } from '../../case/schema/static-fsi.js';
import { fsiResultsStage } from './results.js';

export const staticFsiMethod: Method<FsiOptions> = {
  title: 'static fluid-structure interaction',
  description: 'An elastic solid around a liquid at rest',
  options: fsiKeys,
  complete(given, refuse) {
    const { gravity, solid, liquid } = given;
    if (gravity && !(solid.density && liquid))
      refuse('gravity', 'This needs solid.density and liquid.density beside it.');
    if (!gravity && solid.density)
      refuse('solid', 'Its density has no effect without gravity. Remove it, or add that.');
    if (!gravity && liquid && !liquid.soundSpeed)
      refuse('liquid', 'This has no effect without gravity or a soundSpeed.');
    return given;
  },
  scope: { keys: ['bodyForce'], boundaries: ['wall', 'pressure'], shapes: ['triangle', 'tetrahedron'] },
  *problems({ mesh }) {
    if (mesh.curved) yield cannotUse(this, ['mesh', 'curved']);
  },
  model: ({ use }) => use(fsiStage),
  observers: () => [fsiResultsStage, probesStage],
  estimators: { residual: (context) => fsiEstimator(context) },
};
