/** Why an iterative solve ended. */
export type SolveStatus = 'converged' | 'iteration limit' | 'breakdown' | 'stagnation' | 'not finite' | 'indefinite';

/** How an iterative solve ended. */
export interface SolveReport {
  readonly converged: boolean;
  readonly status: SolveStatus;
  readonly iterations: number;
  /** |b - A x| / |b| for the x that was left. */
  readonly residual: number;
  /** The same ratio at the start and after each iteration, as the method's recurrence gave it. */
  readonly history: readonly number[];
}

const CAUSES: Record<SolveStatus, string> = {
  converged: 'converged',
  'iteration limit': 'reached its limit',
  breakdown: 'broke down',
  stagnation: 'stopped making progress',
  'not finite': 'met a number that is not finite',
  indefinite: 'found that the matrix or the preconditioner is not positive definite',
};

/** A failed solve, for callers that cannot go on without the solution. The solvers themselves only report. */
export class SolveError extends Error {
  override readonly name = 'SolveError';

  /** `subject` starts the sentence, such as "The pressure solve". */
  constructor(
    readonly report: SolveReport,
    subject = 'The linear solver',
  ) {
    const { status, iterations, residual } = report;
    super(
      `${subject} ${CAUSES[status]} after ${iterations} iteration${iterations === 1 ? '' : 's'}, ` +
        `at a relative residual of ${residual.toExponential(1)}.`,
    );
  }
}
