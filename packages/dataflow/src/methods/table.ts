import type { Case } from '../case/schema/case.js';
import type { StageContext } from '../graph/stage.js';
import { finiteElementMethod } from './finite-elements/method.js';
import type { Method } from './method.js';
import { vvh } from './vvh/method.js';

export const DEFAULT_METHOD = 'finite-elements';

/** The values of `discretization.method`. */
export const METHODS: Readonly<Record<string, Method>> = {
  [DEFAULT_METHOD]: finiteElementMethod,
  vvh,
};

export const methodOf = ({ discretization }: Case): Method => METHODS[discretization.method ?? DEFAULT_METHOD];

/** The calling stage depends on the method's name, and not on its options. */
export const chosenMethod = ({ read }: StageContext): Method =>
  METHODS[read(({ discretization }) => discretization.method ?? DEFAULT_METHOD)];

/** The case's method in a few words, such as "P2-P1 elements". */
export const describeMethod = (run: Case): string =>
  run.discretization.method ? methodOf(run).title : `${run.discretization.elements} elements`;
