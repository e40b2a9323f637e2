import { cellCount, meshMeasure } from '@oseen/geometry';
import type { FlowVariables } from '@oseen/models';
import type { RunState } from './model.js';
import { RunError } from './run-error.js';

export const STABILITY_ADVICE =
  'Try a smaller time.step, the default discretization.stabilization, a backflow of 0.5 or more on the outlets, or a finer ' +
  'mesh, and check the units of the inflow and the viscosity.';

const WILD_STEPS = 'wild steps';
const FASTEST_GIVEN = 'fastest given speed';
const PATIENCE = 6;

/**
 * An unstable semi-implicit run may stay finite for ever, so NaN is not enough to find one. A step is wild if its
 * fastest fluid is ten times faster than any given so far, crosses more than a cell, and is far from what the steps
 * before predicted. A jet has the first two marks and a sudden start the third, but neither has all for long.
 */
export function blowUpGuard(
  { mesh, wind, inverseStep }: FlowVariables,
  fixed: Int32Array,
): (state: RunState) => RunState {
  const { dimension } = mesh;
  const cellSize = (meshMeasure(mesh) / cellCount(mesh)) ** (1 / dimension);
  return (state) => {
    const {
      time,
      values: { velocity },
    } = state.levels[0];
    const predicted = wind.values;
    let [speed, surprise, given] = [0, 0, state.memory[FASTEST_GIVEN]?.[0] ?? 0];
    for (let i = 0; i < velocity.length; i++) {
      const [size, miss] = [Math.abs(velocity[i]), Math.abs(velocity[i] - predicted[i])];
      if (size > speed) speed = size;
      if (miss > surprise) surprise = miss;
    }
    const unforeseen = surprise > 0.5 * speed && speed > cellSize * inverseStep.value;
    for (const node of fixed) {
      for (let c = 0; c < dimension; c++) given = Math.max(given, Math.abs(velocity[node * dimension + c]));
    }
    const count = unforeseen && speed > 10 * given ? (state.memory[WILD_STEPS]?.[0] ?? 0) + 1 : 0;
    if (count >= PATIENCE) {
      throw new RunError(
        time,
        `The flow has blown up: its speed reached ${speed.toPrecision(3)}, and jumps from step to step.`,
        STABILITY_ADVICE,
      );
    }
    return {
      ...state,
      memory: { ...state.memory, [WILD_STEPS]: Float64Array.of(count), [FASTEST_GIVEN]: Float64Array.of(given) },
    };
  };
}
