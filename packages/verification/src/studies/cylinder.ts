import { simulate, type Step } from '@oseen/dataflow';
import { finalStep } from '../harness/final-step.js';
import { against, type Finding, type Study } from '../study.js';
import { DIAMETER, HEIGHT, planeCase, solidCase, type Sizes } from './cylinder-cases.js';

const BENCHMARK = 'Schäfer and Turek, Notes Numer. Fluid Mech. 52 (1996)';
const nabh = against(`${BENCHMARK}; values of Nabh (1998), as quoted in FEAT3`);
const featFlow = against(`${BENCHMARK}; values of FeatFlow`);
const braack = against(`${BENCHMARK}; values of Braack and Richter (2006), as quoted in FEAT3`);

function coefficients({ quantities }: Step, meanVelocity: number, span = 1): Record<'drag' | 'lift' | 'drop', number> {
  const scale = (meanVelocity ** 2 * DIAMETER * span) / 2;
  return {
    drag: quantities['force:cylinder:x'] / scale,
    lift: quantities['force:cylinder:y'] / scale,
    drop: quantities['probe:front:p'] - quantities['probe:back:p'],
  };
}

async function* steadyPlane(sizes: Sizes): AsyncIterable<Finding> {
  const { drag, lift, drop } = coefficients(await finalStep(planeCase(0.2, sizes)), 0.2);
  yield nabh.near('2D-1: drag coefficient', drag, 5.57953523384, 5e-4);
  yield nabh.near('2D-1: lift coefficient', lift, 0.010618948146, 0.01);
  yield nabh.near('2D-1: pressure difference', drop, 0.11752016697, 1e-3);
}

/** The figures of the last full period, between two times at which the lift rises through zero. */
async function* shedding({ step, end, ...sizes }: Sizes & { step: number; end: number }): AsyncIterable<Finding> {
  const periods = [{ start: 0, drag: 0, lift: 0 }];
  let before = 0;
  for await (const solved of simulate({ ...planeCase(1, sizes), time: { step, end } })) {
    const { drag, lift } = coefficients(solved, 1);
    if (before < 0 && lift >= 0) periods.unshift({ start: solved.time - (step * lift) / (lift - before), drag, lift });
    const [current] = periods;
    [current.drag, current.lift, before] = [Math.max(current.drag, drag), Math.max(current.lift, lift), lift];
  }
  const [unfinished, last = unfinished, earlier = unfinished] = periods;
  yield featFlow.near('2D-2: Strouhal number', DIAMETER / (unfinished.start - last.start), 0.3018, 0.01);
  yield featFlow.near('2D-2: largest drag coefficient', last.drag, 3.2274, 0.01);
  yield featFlow.reported('2D-2: largest lift coefficient', last.lift, 0.9866);
  yield featFlow.atMost('2D-2: change of the largest lift over a period', Math.abs(last.lift / earlier.lift - 1), 0.01);
}

async function* steadySolid({ layers, ...sizes }: Sizes & { layers: number }): AsyncIterable<Finding> {
  const { drag, lift, drop } = coefficients(await finalStep(solidCase(sizes, layers)), 0.2, HEIGHT);
  yield braack.near('3D-1Z: drag coefficient', drag, 6.18533, 0.01);
  yield braack.reported('3D-1Z: lift coefficient', lift, 0.009401);
  yield braack.reported('3D-1Z: pressure difference', drop, 0.170826996);
}

const SIZES = {
  quick: {
    steady: { near: 0.001, growth: 0.15, far: 0.03 },
    shedding: { near: 0.005, growth: 0.12, far: 0.025, step: 0.005, end: 5 },
    solid: { near: 0.015, growth: 0.35, far: 0.1, layers: 6 },
  },
  full: {
    steady: { near: 0.0005, growth: 0.12, far: 0.02 },
    shedding: { near: 0.003, growth: 0.08, far: 0.016, step: 0.002, end: 6 },
    solid: { near: 0.008, growth: 0.22, far: 0.05, layers: 10 },
  },
};

export const cylinder: Study = {
  name: 'cylinder',
  title: 'Flow around a cylinder in a channel',
  async *run(size) {
    yield* steadyPlane(SIZES[size].steady);
    yield* shedding(SIZES[size].shedding);
    yield* steadySolid(SIZES[size].solid);
  },
};
