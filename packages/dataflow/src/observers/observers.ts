import { stage } from '../graph/stage.js';
import type { Observer } from '../run/model.js';
import { boundarySeriesStage } from './boundary-series.js';
import { probesStage } from './probes.js';

/** The observers that a case asks for, in the order of their columns. */
export const observersStage = stage<readonly Observer[]>('observers', ({ use }) =>
  [boundarySeriesStage, probesStage].map(use),
);
