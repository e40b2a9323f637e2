import { stage } from '../graph/stage.js';
import type { Model } from '../run/model.js';
import { steadyStage } from './steady.js';
import { transientStage } from './transient.js';

export const modelStage = stage<Model>('model', ({ read, use }) =>
  use(read(({ time }) => !time) ? steadyStage : transientStage),
);
