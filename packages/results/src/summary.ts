import type { Case, Notice, Start, Step } from '@oseen/dataflow';
import { cellCount } from '@oseen/geometry';
import { adaptSummaryOf, type AdaptSummary } from './levels.js';

/** The version of the layout of the result files. */
export const RESULTS_VERSION = 1;

/** How a run ended. */
export interface RunOutcome {
  readonly status: 'finished' | 'stopped' | 'failed';
  /** Why it failed. */
  readonly message?: string;
}

/** The time and memory that a run took. */
export interface RunPerformance {
  readonly threads: number;
  readonly setupSeconds: number;
  readonly secondsPerStep: number;
  /** Of all processes together. */
  readonly peakMiB: number;
  /** Of a run with MPI. All but the first are the largest that any process has. */
  readonly mpi?: {
    readonly ranks: number;
    readonly heapMiB: number;
    readonly perStep: Readonly<Record<'reductions' | 'exchanges' | 'messages' | 'bytes', number>>;
  };
}

/** The content of summary.json, which also has the last step's figures. */
export interface Summary extends RunOutcome, RunPerformance {
  readonly version: number;
  readonly cells: number;
  readonly unknowns: number;
  readonly steps: number;
  readonly adapt?: AdaptSummary;
  readonly warnings: readonly string[];
  readonly case: Case;
}

/** summary.json, from how a run started and ended. */
export function summaryOf(
  outcome: RunOutcome,
  start: Start,
  performance: RunPerformance,
  notices: readonly Notice[],
  last?: Step,
): Summary {
  return {
    version: RESULTS_VERSION,
    ...outcome,
    cells: start.cells,
    unknowns: start.unknowns,
    steps: last?.index ?? 0,
    ...performance,
    ...(last?.adapted && {
      cells: cellCount(last.adapted.grid.mesh),
      unknowns: last.adapted.unknowns,
      adapt: adaptSummaryOf(last),
    }),
    ...last?.figures,
    warnings: notices.flatMap(({ level, message }) => (level === 'warning' ? message : [])),
    case: start.case,
  };
}
