import { cycleFiguresStage } from '../blood/cycles.js';
import { isVvh } from '../case/schema/vvh.js';
import { stage } from '../graph/stage.js';
import type { Observer } from '../run/model.js';
import { vvhSeriesStage } from '../vvh/series.js';
import { boundarySeriesStage } from './boundary-series.js';
import { ffrStage } from './ffr.js';
import { fluxBalanceStage } from './flux-balance.js';
import { forcesStage } from './forces.js';
import { planesStage } from './planes.js';
import { probesStage } from './probes.js';
import { scalarSeriesStage } from './scalar-series.js';
import { vorticesStage } from './vortices.js';
import { wallStage } from './wall.js';

/** The observers that a case asks for, in the order of their columns. */
export const observersStage = stage<readonly Observer[]>('observers', ({ read, use }) =>
  read(isVvh)
    ? [vvhSeriesStage, probesStage].map(use)
    : [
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
      ].map(use),
);
