import type { Field } from '@oseen/fem';
import { FactorizationError, norm } from '@oseen/linalg';
import { NoSteadyStateError } from '../steady/steady-flow.js';

const MOST_STEPS = 12;
const MOST_FAILURES = 16;
/** A solution on the way needs to be only this close. */
const ROUGH = 1e-2;

/** One step of Newton's method from a velocity, with a share of the inertia. The velocity comes first in its result. */
type NewtonStep = (velocity: Float64Array, share: number) => Field[];

/** Raises the inertia from none to all, which is the same as lowering the viscosity, in as few stages as converge. */
export function followInertia(
  stokes: Field[],
  step: NewtonStep,
  tolerance: number,
): { fields: Field[]; steps: number } {
  let steps = 0;
  function newton(start: Field[], share: number): Field[] | undefined {
    for (let [fields, last, k] = [start, Infinity, 0]; k < MOST_STEPS; k++) {
      const before = fields[0].values;
      steps++;
      try {
        fields = step(before, share);
      } catch (error) {
        if (error instanceof FactorizationError) return undefined;
        throw error;
      }
      const change = norm(fields[0].values.map((value, i) => value - before[i]));
      if (change <= (share < 1 ? ROUGH : tolerance) * norm(fields[0].values)) return fields;
      if (k > 1 && change > last) return undefined;
      last = change;
    }
    return undefined;
  }

  let [fields, reached, stride, failures] = [stokes, 0, 1, 0];
  while (reached < 1) {
    const share = Math.min(1, reached + stride);
    const next = newton(fields, share);
    if (next) [fields, reached, stride] = [next, share, 2 * stride];
    else if (++failures > MOST_FAILURES) throw new NoSteadyStateError(reached);
    else stride = (share - reached) / 3;
  }
  return { fields, steps };
}
