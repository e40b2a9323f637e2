import { communicatorOf } from '@oseen/fem';
import { wholeCellCount, wholeMeasure } from '@oseen/fem/internal';
import { maxOverRanks } from '@oseen/linalg/internal';
import type { FlowVariables } from '@oseen/models';
import type { RunState } from './model.js';
import { RunError } from './run-error.js';

export const STABILITY_ADVICE =
  'Try a smaller time.step, the default discretization.stabilization, a backflow of 0.5 or more on every open boundary, ' +
  'or a finer mesh, and check the units of the inflow and the viscosity.';

const WILD_STEPS = 'wild steps';
const FASTEST_GIVEN = 'fastest given speed';
const PATIENCE = 6;

function largest(values: Float64Array): number {
  let most = 0;
  for (let i = 0; i < values.length; i++) if (Math.abs(values[i]) > most) most = Math.abs(values[i]);
  return most;
}

function largestAt(nodes: Int32Array, width: number, values: Float64Array): number {
  let most = 0;
  for (let k = 0; k < nodes.length; k++)
    for (let i = nodes[k] * width; i < (nodes[k] + 1) * width; i++) most = Math.max(most, Math.abs(values[i]));
  return most;
}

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
  const cellSize = (wholeMeasure(mesh) / wholeCellCount(mesh)) ** (1 / dimension);
  const communicator = communicatorOf(mesh);
  return (state) => {
    const {
      time,
      values: { velocity },
    } = state.levels[0];
    const speeds = Float64Array.of(largest(velocity), largestAt(fixed, dimension, velocity));
    communicator.max(speeds);
    const [speed, given] = [speeds[0], Math.max(state.memory[FASTEST_GIVEN]?.[0] ?? 0, speeds[1])];
    const isWild =
      speed > 10 * given &&
      speed > cellSize * inverseStep.value &&
      maxOverRanks(largest(velocity.map((value, i) => value - wind.values[i])), communicator) > 0.5 * speed;
    const count = isWild ? (state.memory[WILD_STEPS]?.[0] ?? 0) + 1 : 0;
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
