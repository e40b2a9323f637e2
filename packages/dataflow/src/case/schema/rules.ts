import type { Problem } from '../case-error.js';
import type { Case } from './case.js';

/** What no single section can see. */
export function* problemsAcrossSections({ time, output }: Case): Iterable<Problem> {
  for (const key of ['every', 'checkpointEvery'] as const) {
    if (!time && output[key])
      yield { path: ['output', key], message: 'This has no effect on steady flow. Remove it, or add "time".' };
  }
}
