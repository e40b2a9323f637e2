import { HeapLimitError } from '@oseen/kernels';
import { FactorizationError, type Inverse, type Operator, type SolveReport } from '@oseen/linalg';
import { automaticReuse, type ReuseCosts, type ReuseDecision, type ReusePolicy } from './policy.js';

/** A way to precondition one matrix, whose values change from solve to solve. */
export interface Candidate {
  readonly name: string;
  /** By default a refresh costs 10 iterations, and a rebuild gains nothing over it. */
  readonly costs?: ReuseCosts;
  build(): Inverse;
}

/** What was done before an attempt to solve. */
export interface Preparation extends ReuseDecision {
  readonly preconditioner: string;
  readonly seconds: number;
}

/** How a solve went, and what was done to preconditioners for it. */
export interface ManagedSolve {
  /** That of the last attempt. */
  readonly report: SolveReport;
  /** Of all attempts together. */
  readonly iterations: number;
  readonly preparations: readonly Preparation[];
}

/** Solves on a sturdier kind before the cheapest is tried again. */
const FIRST_PATIENCE = 8;

const DEFAULT_COSTS: ReuseCosts = { refresh: 10, rebuild: Infinity };

/**
 * Keeps a preconditioner across solves for as long as a policy finds that it pays. A solve that fails on a stale one
 * is tried again on a fresh one, and then on each later candidate. The first gets its turn again after a while,
 * which doubles each time.
 */
export class ManagedPreconditioner implements Disposable {
  private current?: Inverse;
  private rank = 0;
  private outdatedBy?: string;
  private patience = FIRST_PATIENCE;
  private solvesOnFallback = 0;
  private lastIterations = Infinity;

  /** `candidates` run from the cheapest to the sturdiest. Nothing is built before the first solve. */
  constructor(
    private readonly candidates: readonly Candidate[],
    private readonly policy: ReusePolicy = automaticReuse(),
  ) {
    if (candidates.length === 0) throw new RangeError('At least one preconditioner is needed.');
  }

  /** Asks for a refresh before the next solve, when the matrix is known to have jumped. */
  outdate(reason: string): void {
    this.outdatedBy = reason;
  }

  /**
   * `attempt` hears whether the preconditioner has new values. Old values get a `budget` of iterations, past which it is
   * cheaper to give up and refresh.
   */
  solve(attempt: (preconditioner: Operator, fresh: boolean, budget: number) => SolveReport): ManagedSolve {
    const preparations: Preparation[] = [];
    let iterations = 0;
    let report: SolveReport | undefined;
    for (let decision = this.firstDecision(); ;) {
      const { name, costs = DEFAULT_COSTS } = this.candidates[this.rank];
      const started = performance.now();
      const prepared = this.prepare(decision);
      preparations.push({ ...decision, preconditioner: name, seconds: (performance.now() - started) / 1000 });
      if (!(prepared instanceof Error)) {
        const fresh = decision.action !== 'keep';
        report = attempt(prepared, fresh, fresh ? Infinity : 3 * (this.lastIterations + costs.refresh));
        this.policy.record(decision.action, report);
        iterations += report.iterations;
        if (report.converged) {
          this.lastIterations = report.iterations;
          return { report, iterations, preparations };
        }
      }
      const cause = prepared instanceof Error ? prepared.message : report?.status;
      if (decision.action === 'keep')
        decision = { action: 'refresh', reason: `the solve failed on old values: ${cause}` };
      else if (this.rank + 1 < this.candidates.length) {
        this.rank++;
        decision = { action: 'rebuild', reason: `${name} failed: ${cause}` };
      } else {
        // Nothing worked, so the fault is likely the system's, and the next one starts with the cheapest again.
        this[Symbol.dispose]();
        this.rank = 0;
        if (!report) throw prepared;
        return { report, iterations, preparations };
      }
    }
  }

  [Symbol.dispose](): void {
    this.current?.[Symbol.dispose]();
    this.current = undefined;
  }

  private firstDecision(): ReuseDecision {
    const reason = this.outdatedBy;
    this.outdatedBy = undefined;
    if (this.rank > 0 && ++this.solvesOnFallback > this.patience) {
      [this.rank, this.solvesOnFallback, this.patience] = [0, 0, 2 * this.patience];
      return { action: 'rebuild', reason: 'the cheapest kind gets another try' };
    }
    if (!this.current) return { action: 'rebuild', reason: 'first use' };
    return reason
      ? { action: 'refresh', reason }
      : this.policy.decide(this.candidates[this.rank].costs ?? DEFAULT_COSTS);
  }

  private prepare({ action }: ReuseDecision): Inverse | Error {
    try {
      if (action === 'rebuild') this[Symbol.dispose]();
      if (action === 'refresh') this.current?.refresh();
      return (this.current ??= this.candidates[this.rank].build());
    } catch (error) {
      if (error instanceof FactorizationError || error instanceof HeapLimitError) return error;
      throw error;
    }
  }
}
