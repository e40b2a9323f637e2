import { sparseDot } from '@oseen/linalg';
import type { BoundaryFunctionals } from '@oseen/models';
import { stage } from '../graph/stage.js';
import type { Observer } from '../run/model.js';
import { functionalsStage } from '../stages/equations/discretization.js';

/** Measures the flow through some named surfaces, and the mean pressure on them. */
export function flowsAndPressures(
  surfaces: readonly (readonly [string, BoundaryFunctionals])[],
  column: (kind: string, name: string) => string,
): Observer {
  return ({ levels: [{ values }] }) => ({
    quantities: Object.fromEntries(
      surfaces.flatMap(([name, { flow, meanPressure }]) => [
        [column('flow', name), sparseDot(flow, values.velocity)],
        [column('pressure', name), sparseDot(meanPressure, values.pressure)],
      ]),
    ),
  });
}

export const boundarySeriesStage = stage<Observer>('flows and pressures', ({ use }) =>
  flowsAndPressures([...use(functionalsStage)], (kind, name) => `${kind}:${name}`),
);
