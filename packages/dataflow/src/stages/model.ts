import { withOutlets } from '../blood/cycles.js';
import { plausibilityStage } from '../blood/plausibility.js';
import { isVvh } from '../case/schema/vvh.js';
import { stage } from '../graph/stage.js';
import type { Model } from '../run/model.js';
import { vvhStage } from '../vvh/model.js';
import { steadyStage } from './steady.js';
import { transientStage } from './transient.js';

export const modelStage = stage<Model>('model', (context) => {
  const { read, use } = context;
  if (read(isVvh)) return use(vvhStage);
  use(plausibilityStage);
  return read(({ time }) => !time) ? use(steadyStage) : withOutlets(context, use(transientStage));
});
