import { stage } from '../../graph/stage.js';
import { checkCells } from '../../methods/scope.js';
import { chosenMethod } from '../../methods/table.js';
import type { Model } from '../../run/model.js';
import { meshStage } from '../mesh/mesh.js';

/** The model of the case's method. */
export const modelStage = stage<Model>('model', (context) => {
  const method = chosenMethod(context);
  checkCells(method, context.use(meshStage));
  return method.model(context);
});
