import { applied } from '@oseen/linalg';
import { stage } from '../graph/stage.js';
import type { Observer } from '../run/model.js';
import { functionalsStage } from '../stages/discretization.js';

export const boundarySeriesStage = stage<Observer>('flows and pressures', ({ use }) => {
  const functionals = [...use(functionalsStage)];
  return ({ levels: [{ values }] }) => ({
    quantities: Object.fromEntries(
      functionals.flatMap(([name, { flow, meanPressure }]) => [
        [`flow:${name}`, applied(flow, values.velocity)],
        [`pressure:${name}`, applied(meanPressure, values.pressure)],
      ]),
    ),
  });
});
