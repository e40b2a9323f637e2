import { kernel } from '../kernel.js';

// Records of 32-bit fields on the heap. assembly/multifrontal/records.ts declares and explains them, in this order.

/** The fields of a front that its owner sets, and the length of the whole record. */
// prettier-ignore
export const FRONT = {
  firstPivot: 0, pivots: 1, border: 2, placesInParent: 3, parent: 4, firstChild: 5, nextSibling: 6,
  entries: 7, entriesEnd: 8, size: 9, eliminated: 10, length: 16,
} as const;

/** The same for a job. The end of each span of memory is the field after its start. */
export const JOB = {
  status: 0,
  detail: 1,
  next: 2,
  end: 3,
  square: 4,
  stack: 6,
  stackTop: 8,
  store: 9,
  length: 16,
} as const;

// prettier-ignore
export const JOB_STATUS = {
  ready: 0, finished: 1, needsSquare: 2, needsStack: 3, needsStore: 4, needsUpdate: 5, brokeDown: 6,
} as const;

type Format = [symmetric: 0 | 1, entryBytes: 4 | 8];

/**
 * Carries one job per task on (`jobs` holds their addresses) until it is finished, needs something, or has done
 * `budget` multiply-adds. It leaves updates of more than `shareAbove` multiply-adds to `updateFront`.
 */
export const factorFronts =
  kernel<[jobs: Int32Array, values: Float64Array, ...Format, threshold: number, budget: number, shareAbove: number]>(
    'factorFronts',
  );

/** The update that a job with the status `needsUpdate` waits for. */
export const updateFront = kernel<[job: Int32Array, symmetric: 0 | 1]>('updateFront');

type Sweep = [
  listStart: Int32Array,
  fronts: Int32Array,
  ...Format,
  order: Int32Array,
  scale: Float64Array,
  unit: number,
];

/** Solves L y = unit scale b on one list of fronts per task. `scale` is in the elimination order. */
export const solveForward = kernel<[...Sweep, b: Float64Array]>('solveForward');

/** x = unit scale U^-1 y, on the same lists. */
export const solveBackward = kernel<[...Sweep, x: Float64Array]>('solveBackward');
