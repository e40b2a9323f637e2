import { periodicWaveform, waveformOf, type Signal } from '@oseen/hemodynamics';
import { sparseDot } from '@oseen/linalg';
import { together } from '@oseen/linalg/internal';
import { stage, type StageContext } from '../graph/stage.js';
import { communicatorStage } from '../parallel/communicator.js';
import { boundariesWith } from '../stages/boundaries/boundaries.js';
import { functionalsStage, spacesStage } from '../stages/equations/discretization.js';
import { givenVelocities } from '../stages/boundaries/given-velocities.js';
import { inletsStage } from './inlets.js';
import { periodStage } from './signals.js';

/** A formula for a velocity is costly at each node of a cap, so its flow is taken at few times. */
const SAMPLES = 64;

function flowOfVelocities(context: StageContext, period?: number): Signal {
  const names = boundariesWith(context, ({ type }) => type === 'velocity').map(({ name }) => name);
  if (names.length === 0) return () => 0;
  const functionals = [...context.use(functionalsStage)].filter(([name]) => names.includes(name));
  const [writers, velocity] = [givenVelocities(context), new Float64Array(context.use(spacesStage).velocity.size)];
  const communicator = context.use(communicatorStage);
  const flowAt: Signal = (time) => {
    together(communicator, () => writers.forEach((write) => write(time, velocity)));
    return functionals.reduce((sum, [, { flow }]) => sum - sparseDot(flow, velocity), 0);
  };
  if (!period) return flowAt;
  const times = Array.from({ length: SAMPLES + 1 }, (_, k) => (k * period) / SAMPLES);
  return periodicWaveform({ times, values: times.map(flowAt) }, { interpolation: 'fourier' }).at;
}

export interface Supply {
  /** Through all boundaries with a given velocity. */
  readonly inflow: Signal;
  readonly period?: number;
  /** Of a cycle; without one, the flow at t = 0. */
  readonly mean: number;
}

export const supplyStage = stage<Supply>('total inflow', (context) => {
  const period = context.use(periodStage);
  const flows = [...context.use(inletsStage).map(({ flow }) => flow), flowOfVelocities(context, period)];
  const inflow: Signal = (time) => flows.reduce((sum, flow) => sum + flow(time), 0);
  return { inflow, period, mean: period ? waveformOf(inflow, period).mean : inflow(0) };
});
