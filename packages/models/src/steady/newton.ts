import type { Iterate } from './iterate.js';
import { picard } from './picard.js';

export interface Convergence {
  /** The iteration ends with a step that changes each field by less than this share. */
  readonly aim: number;
  /** If it stalls before that, a last step below this share will do. */
  readonly tolerance: number;
}

/** Newton's method has failed when this many steps in a row have not halved the residual. */
const PATIENCE = 4;
const DAMPINGS = [1, 1 / 2, 1 / 4, 0];
/** Newton takes over after this many Picard steps, or after one that is smaller than this share of the solution. */
const [PICARD_STEPS, NEAR] = [6, 0.15];
/** A smaller step is taken whole, since it cannot lead far astray. */
const SAFE = 0.01;

/** Shortens the last step until the residual is below the one `before` it, and gives their ratio; or else undoes it. */
function damp(iterate: Iterate, before: number): number {
  for (let k = 1; k < DAMPINGS.length; k++) {
    const ratio = iterate.residual() / before;
    if (ratio < 1 || iterate.change < SAFE) return ratio;
    iterate.retreat(DAMPINGS[k - 1] - DAMPINGS[k]);
  }
  return Infinity;
}

/** Damped Newton steps, until one is smaller than `aim` or they stall. */
function newton(iterate: Iterate, aim: number): void {
  for (let progress = 1, idle = 0; iterate.change > aim && progress < Infinity && idle < PATIENCE;) {
    // Solving closely pays only once the step is itself accurate.
    const before = iterate.advance('Newton', Math.max(1e-4, Math.min(1e-2, iterate.change / 10)));
    if (Number.isNaN(before)) return;
    progress *= damp(iterate, before);
    [progress, idle] = progress < 0.5 ? [1, 0] : [progress, idle + 1];
  }
}

/** Takes an iterate to a solution, and says whether it got there. A `rough` one may jump at the boundary. */
export function converge(iterate: Iterate, { aim, tolerance }: Convergence, rough: boolean): boolean {
  const { jacobian, effort } = iterate;
  const arrived = (): boolean => iterate.change <= aim;
  if (jacobian.linear || jacobian.heat) {
    // Lagged buoyancy is unstable, so Picard's method only clears the jumps.
    if (rough) picard(iterate, (steps) => steps > 0);
    newton(iterate, aim);
    return iterate.change <= tolerance;
  }
  // Block preconditioners stand for Picard's matrix. In strong shear they fail on Newton's, so they stay with Picard.
  const factored = (): boolean => effort.preparations.at(-1)?.preconditioner === 'direct';
  const near = (steps: number): boolean => !rough || steps >= PICARD_STEPS || iterate.change < NEAR;
  const promising = picard(iterate, (steps) => arrived() || (factored() && near(steps)));
  newton(iterate, aim);
  // Newton's method fails at the kink of a yield stress, where Picard's is slow but sure.
  if (promising && iterate.change > tolerance) picard(iterate, arrived);
  return iterate.change <= tolerance;
}
