import { wholeCellCount } from '@oseen/fem/internal';
import { cycleFiguresStage, withOutlets } from '../../blood/cycles.js';
import { boundarySeriesStage } from '../../observers/boundary-series.js';
import { ffrStage } from '../../observers/ffr.js';
import { fluxBalanceStage } from '../../observers/flux-balance.js';
import { forcesStage } from '../../observers/forces.js';
import { planesStage } from '../../observers/planes.js';
import { probesStage } from '../../observers/probes.js';
import { scalarSeriesStage } from '../../observers/scalar-series.js';
import { vorticesStage } from '../../observers/vortices.js';
import { wallStage } from '../../observers/wall.js';
import { plausibilityStage } from '../../blood/plausibility.js';
import { finiteElementKeys, finiteElements, type FiniteElementOptions } from '../../case/schema/numerics.js';
import { stage } from '../../graph/stage.js';
import { meshStage } from '../../stages/mesh/mesh.js';
import { checkRunSize } from '../../stages/mesh/size-limit.js';
import { methodWarningsStage } from '../../stages/equations/method-warnings.js';
import { steadyStage } from '../../stages/solving/steady.js';
import { transientStage } from '../../stages/solving/transient.js';
import type { Method } from '../method.js';
import { finiteElementEstimators } from './estimators.js';

const sizeStage = stage('size', (context) => {
  const mesh = context.use(meshStage);
  checkRunSize(context, wholeCellCount(mesh), mesh.dimension);
});

export const finiteElementMethod: Method<FiniteElementOptions> = {
  title: 'the finite element method',
  description:
    'An element for the velocity and one for the pressure, with stabilising terms. It takes every key of the case.',
  options: finiteElementKeys,
  complete: finiteElements,
  *problems({ time, output }) {
    for (const key of ['every', 'checkpointEvery'] as const) {
      if (!time && output[key])
        yield { path: ['output', key], message: 'This has no effect on steady flow. Remove it, or add "time".' };
    }
  },
  model(context) {
    const { read, use } = context;
    use(sizeStage);
    use(plausibilityStage);
    use(methodWarningsStage);
    return read(({ time }) => !time) ? use(steadyStage) : withOutlets(context, use(transientStage));
  },
  estimators: finiteElementEstimators,
  observers: () => [
    boundarySeriesStage,
    forcesStage,
    probesStage,
    scalarSeriesStage,
    planesStage,
    fluxBalanceStage,
    ffrStage,
    cycleFiguresStage,
    wallStage,
    vorticesStage,
  ],
};
