import { CaseError } from '../case/case-error.js';
import { stage } from '../graph/stage.js';
import type { Model } from '../run/model.js';
import { transientStage } from './transient.js';

export const modelStage = stage<Model>('model', ({ read, use }) => {
  if (read(({ time }) => !time)) throw CaseError.at(['time'], 'This key is missing.');
  return use(transientStage);
});
