import { unitSize } from '@oseen/dataflow/internal';
import { writeFileSync } from 'node:fs';
import { AORTA, hasShared, scratchFolder, TREE_63K } from '../testing/index.js';
import { measureRun, type Benchmark } from './figures.js';

/** With the yardstick's inflow, a mean pressure of about 90 mmHg. */
export const RCR = { type: 'rcr', proximal: 5e4, capacitance: 2e-6, distal: 5e5, backflow: 0 };

export const outlets: Benchmark = async function* () {
  const free = await measureRun(TREE_63K.args);
  const coupled = await measureRun(TREE_63K.args, { 'boundaries.outlet*': RCR, 'time.period': 0.735 });
  yield {
    label: 'a step with RCR outlets over one with free outlets',
    value: coupled.secondsPerStep / free.secondsPerStep,
    atMost: 1.3,
  };
};

export const aorta: Benchmark = async function* () {
  if (!hasShared) return console.log("  Skipped: the aorta's mesh is not at hand.");
  using folder = scratchFolder();
  writeFileSync(folder.path('aorta.yaml'), JSON.stringify(AORTA));
  const { wallSeconds, rows } = await measureRun([folder.path('aorta.yaml')]);
  const pressures = rows.slice(-200).map((row) => row['pressure:3'] / unitSize('mmHg', 'pressure', 'cgs'));
  const largest = (column: string): number => Math.max(...rows.map((row) => Math.abs(row[column])));
  yield { label: 'three cycles of 200 steps: seconds, from start to end', value: wallSeconds, atMost: 600 };
  yield { label: 'miss of the systolic 120 mmHg', value: Math.abs(Math.max(...pressures) - 120), atMost: 3 };
  yield { label: 'miss of the diastolic 80 mmHg', value: Math.abs(Math.min(...pressures) - 80), atMost: 3 };
  yield {
    label: 'largest loss of flow, over the peak inflow',
    value: largest('imbalance') / largest('flow:3'),
    atMost: 1e-3,
  };
};
