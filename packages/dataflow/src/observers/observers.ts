import { stage } from '../graph/stage.js';
import type { Observer } from '../run/model.js';
import { chosenMethod } from '../methods/table.js';

/** The observers that a case asks for, in the order of their columns. */
export const observersStage = stage<readonly Observer[]>('observers', (context) =>
  chosenMethod(context).observers().map(context.use),
);
