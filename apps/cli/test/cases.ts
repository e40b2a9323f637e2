import { oseen, readRows, scratchFolder } from '@oseen/tools/testing';
import { writeFileSync } from 'node:fs';

export const CHANNEL = `units: cgs
mesh: { box: { size: [3, 1], cells: [9, 4] } }
fluid: { density: 1, viscosity: 0.04 }
time: { step: 0.05, end: 0.5 }
boundaries:
  xmin: { type: inflow, meanVelocity: 5*sin(3*t) }
  xmax: { type: outflow }
  y*: { type: wall }
solver: { tolerance: 1e-10 }
`;

/** A scratch folder with a case in it, and commands on that case. */
export function project(text = CHANNEL) {
  const folder = scratchFolder();
  const save = (content) => writeFileSync(folder.path('case.yaml'), content);
  save(text);
  const argsFor = (command, out) => [command, folder.path('case.yaml'), '--out', folder.path(out), '--threads', '1'];
  return {
    ...folder,
    save,
    argsFor,
    run: (out, ...args) => oseen(...argsFor('run', out), ...args),
    series: (out) => readRows(folder.path(out, 'series.csv')),
  };
}

/** The largest difference between two series, apart from iterations, relative to the largest value. */
export function seriesDifference(a, b) {
  const flat = (rows) => rows.flatMap((row) => Object.values({ ...row, iterations: 0 }));
  const [x, y] = [flat(a), flat(b)];
  const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return x.length === y.length ? largest(x.map((value, k) => value - y[k])) / largest(x) : NaN;
}
