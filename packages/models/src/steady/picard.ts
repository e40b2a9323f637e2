import { haloOf } from '@oseen/fem';
import { denseLu } from '@oseen/linalg';
import { combine, dots } from '@oseen/linalg/internal';
import type { Iterate } from './iterate.js';

/** How many earlier steps the acceleration draws on. */
const DEPTH = 8;
/** The method has stalled when this many steps in a row have not been half as long as any before. */
const PATIENCE = 8;
const REDUCTION = 0.02;

/**
 * Anderson's acceleration (J. ACM 12, 1965; for Navier-Stokes, Pollock, Rebholz and Xiao, SIAM J. Numer. Anal. 57,
 * 2019). It moves x to the mean of the last results whose mean step in the velocity is shortest.
 */
function anderson({ x, step, jacobian }: Iterate): () => void {
  const past: { result: Float64Array; step: Float64Array }[] = [];
  const halo = haloOf(jacobian.flow.variables.velocity);
  return () => {
    const latest = { result: x.slice(), step: halo.clear(jacobian.slice(step, 0).slice()) };
    const gaps = past.map((earlier) => latest.step.map((value, i) => value - earlier.step[i]));
    // A little more on the diagonal keeps nearly parallel steps from cancelling.
    const gram = gaps.flatMap((gap, i) =>
      [...dots(gaps, gap, halo.communicator)].map((product, j) => (i === j ? 1.0001 : 1) * product),
    );
    if (gaps.length > 0 && gram.every((product) => product !== 0 && Number.isFinite(product))) {
      const weights = denseLu(gaps.length, Float64Array.from(gram)).solve(dots(gaps, latest.step, halo.communicator));
      const results = past.map(({ result }) => result);
      combine(weights, results, 1 - weights.reduce((sum, weight) => sum + weight), x);
    }
    past.unshift(latest);
    past.splice(DEPTH);
  };
}

/** Accelerated Picard steps, until `enough` says so. Returns false if they stall before that. */
export function picard(iterate: Iterate, enough: (steps: number) => boolean): boolean {
  const accelerate = anderson(iterate);
  for (let steps = 0, idle = 0, mark = Infinity; !enough(steps); steps++) {
    if (idle === PATIENCE || Number.isNaN(iterate.advance('Picard', REDUCTION, accelerate))) return false;
    [mark, idle] = iterate.change < mark / 2 ? [iterate.change, 0] : [mark, idle + 1];
  }
  return true;
}
