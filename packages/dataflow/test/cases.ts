import { simulate } from '@oseen/dataflow';
import { lastValueFrom, toArray } from 'rxjs';

/** A small pulsatile channel. */
export const channel = {
  units: 'cgs',
  mesh: { box: { size: [3, 1], cells: [6, 4] } },
  fluid: { density: 1, viscosity: 0.04 },
  time: { step: 0.05, end: 0.3 },
  boundaries: {
    xmin: { type: 'inflow', meanVelocity: '5*sin(3*t)' },
    xmax: { type: 'outflow' },
    'y*': { type: 'wall' },
  },
  solver: { tolerance: 1e-11 },
};

export const stepsOf = (input, options = {}) =>
  lastValueFrom(simulate(input, { threads: 1, ...options }).steps$.pipe(toArray()));

/** The largest difference between two runs' quantities and times, relative to the largest quantity. */
export function runDifference(a, b) {
  const flat = (steps) => steps.flatMap(({ time, quantities }) => [time, ...Object.values(quantities)]);
  const [x, y] = [flat(a), flat(b)];
  if (x.length !== y.length || x.length === 0) return NaN;
  return Math.max(...x.map((value, k) => Math.abs(value - y[k]))) / Math.max(...x.map(Math.abs));
}
