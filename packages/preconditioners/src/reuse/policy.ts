import type { SolveReport } from '@oseen/linalg';

/** What to do with a preconditioner before a solve, and why. */
export interface ReuseDecision {
  readonly action: 'keep' | 'refresh' | 'rebuild';
  readonly reason: string;
}

/** What new values and a new structure cost, each counted in iterations of the solver. */
export interface ReuseCosts {
  readonly refresh: number;
  readonly rebuild: number;
}

/** Chooses, before each solve of a series, what to do with the preconditioner. */
export interface ReusePolicy {
  decide(costs: ReuseCosts): ReuseDecision;
  /** Hears of each attempt to solve, and of what was done before it, which a failure may have forced. */
  record(action: ReuseDecision['action'], report: SolveReport): void;
}

/** Refreshes before every `interval`-th solve. */
export function fixedInterval(interval: number): ReusePolicy {
  if (!(interval >= 1)) throw new RangeError(`The interval must be at least 1, not ${interval}.`);
  let age = 0;
  return {
    decide: () => ({ action: age >= interval ? 'refresh' : 'keep', reason: `used for ${age} of ${interval} solves` }),
    record(action) {
      age = action === 'keep' ? age + 1 : 1;
    },
  };
}

/** Staleness hides while problems get easier, so each solve is also charged this share of its iterations. */
const HIDDEN_LOSS = 0.02;
/** A refreshed preconditioner that is this much slower than it was when built has outgrown its structure. */
const OUTGROWN = 2;

/**
 * Counts the iterations that are lost against the rate of convergence of the last fresh preconditioner, and acts once
 * they would have paid for it. As in the ski-rental problem, that at most doubles the avoidable work. Where a single
 * solve on old values loses that much, it refreshes every time, and tries keeping again ever more rarely. No clock is
 * read, so runs repeat exactly.
 */
export function automaticReuse(): ReusePolicy {
  const perDigit = { built: Infinity, refreshed: Infinity };
  const lost = { toValues: 0, toStructure: 0 };
  /** Solves on the present values; refreshes still to come in a row; and the length of the last such row. */
  let [age, streak, lastStreak] = [0, 0, 0];
  let refreshCost = Infinity;
  return {
    decide(costs) {
      const account = (loss: number, cost: number, action: string): string =>
        `${loss.toFixed(0)} iterations lost, and a ${action} costs ${cost.toFixed(0)}`;
      if (lost.toStructure > costs.rebuild)
        return { action: 'rebuild', reason: account(lost.toStructure, costs.rebuild, 'rebuild') };
      refreshCost = costs.refresh;
      if (streak > 0) return { action: 'refresh', reason: 'one solve on old values loses more than a refresh costs' };
      return {
        action: lost.toValues > costs.refresh ? 'refresh' : 'keep',
        reason: account(lost.toValues, costs.refresh, 'refresh'),
      };
    },
    record(action, { iterations, history }) {
      age = action === 'keep' ? age + 1 : 1;
      streak = Math.max(0, streak - 1);
      if (action !== 'keep') [lost.toValues, perDigit.refreshed] = [0, Infinity];
      if (action === 'rebuild') [lost.toStructure, perDigit.built] = [0, Infinity];
      const digits = Math.log10(history[0] / history[history.length - 1]);
      if (!(digits > 0 && digits < Infinity)) return;
      perDigit.refreshed = Math.min(perDigit.refreshed, iterations / digits);
      if (perDigit.built === Infinity) perDigit.built = perDigit.refreshed;
      lost.toValues += iterations * (1 + HIDDEN_LOSS) - digits * perDigit.refreshed;
      if (age === 2) streak = lastStreak = lost.toValues > refreshCost ? 3 * lastStreak + 1 : 0;
      lost.toStructure += digits * Math.max(0, perDigit.refreshed - OUTGROWN * perDigit.built);
    },
  };
}
