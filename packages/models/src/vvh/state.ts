import type { Grid } from './grid.js';

/**
 * All that a step needs, off the heap. Vertex (i, j, k) has the number i + (nx + 1) (j + (ny + 1) k), and a vector
 * field holds its three components one after the other. A value at the centre of a cell has the number of the cell's
 * lowest vertex; the entries left over mean nothing.
 */
export interface VvhState {
  readonly velocity: Float64Array;
  readonly vorticity: Float64Array;
  readonly temperature: Float64Array;
  /** At the cells, up to a constant. */
  readonly bernoulliPressure: Float64Array;
  /** At the cells, up to a constant. */
  readonly helicalDensity: Float64Array;
}

const COMPONENTS = { velocity: 3, vorticity: 3, temperature: 1, bernoulliPressure: 1, helicalDensity: 1 } as const;

export function stateAtRest({ vertices }: Grid, temperature: Float64Array): VvhState {
  return {
    velocity: new Float64Array(3 * vertices),
    vorticity: new Float64Array(3 * vertices),
    temperature,
    bernoulliPressure: new Float64Array(vertices),
    helicalDensity: new Float64Array(vertices),
  };
}

export function checkState({ cells, vertices }: Grid, state: VvhState): void {
  for (const name of Object.keys(COMPONENTS) as (keyof VvhState)[]) {
    const [found, needed] = [state[name].length, COMPONENTS[name] * vertices];
    if (found === needed) continue;
    throw new RangeError(
      `The state's ${name} has ${found} entries, and a box of ${cells.join(' x ')} cells needs ${needed}. ` +
        'A state fits only the grid that it was made on.',
    );
  }
}
