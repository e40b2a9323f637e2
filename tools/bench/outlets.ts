import { TREE_63K } from '../testing/index.js';
import { measureRun, type Benchmark } from './figures.js';

/** With the yardstick's inflow, a mean pressure of about 90 mmHg. */
const RCR = { type: 'rcr', proximal: 5e4, capacitance: 2e-6, distal: 5e5, backflow: 0 };

export const outlets: Benchmark = async function* () {
  const free = await measureRun(TREE_63K.args);
  const coupled = await measureRun(TREE_63K.args, { 'boundaries.outlet*': RCR, 'time.period': 0.735 });
  yield {
    label: 'a step with RCR outlets over one with free outlets',
    value: coupled.secondsPerStep / free.secondsPerStep,
    atMost: 1.3,
  };
};
