import { sparseDots } from '@oseen/linalg/internal';
import type { TimeLevel } from '../time/history.js';
import type { BoundaryData, OutletResponse } from './boundary-data.js';
import type { FlowEquations } from './equations.js';

/** The name of an outlet's lumped state in a level. */
export const lumpedName = (outlet: string): string => `lumped:${outlet}`;

/** Sets each port to its outlet's response. `differentiate` writes the history of a named state, and returns its alpha. */
export function respondOutlets(
  { outlets, ports }: FlowEquations,
  data: BoundaryData,
  time: number,
  differentiate: (name: string, history: Float64Array) => number,
): OutletResponse[] {
  const responses = outlets.map((name) => {
    const model = data.outlets[name];
    const history = new Float64Array(model.size);
    return model.respond(time, model.size > 0 ? differentiate(lumpedName(name), history) : 0, history);
  });
  responses.forEach(({ pressure, resistance }, k) => Object.assign(ports[k], { pressure, resistance }));
  return responses;
}

/** The states of the lumped outlets that go with a velocity. */
export function lumpedValues(
  { outlets, ports }: FlowEquations,
  data: BoundaryData,
  responses: readonly OutletResponse[],
  velocity: Float64Array,
): TimeLevel['values'] {
  const flows = sparseDots(
    ports.map(({ functional }) => functional),
    velocity,
  );
  return Object.fromEntries(
    outlets.flatMap((name, k) =>
      data.outlets[name].size > 0 ? [[lumpedName(name), responses[k].state(flows[k])]] : [],
    ),
  );
}
