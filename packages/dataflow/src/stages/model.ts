import { withOutlets } from '../blood/cycles.js';
import { plausibilityStage } from '../blood/plausibility.js';
import { stage } from '../graph/stage.js';
import type { Model } from '../run/model.js';
import { steadyStage } from './steady.js';
import { transientStage } from './transient.js';

export const modelStage = stage<Model>('model', (context) => {
  const { read, use } = context;
  use(plausibilityStage);
  return read(({ time }) => !time) ? use(steadyStage) : withOutlets(context, use(transientStage));
});
