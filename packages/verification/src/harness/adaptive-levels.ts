import { adapt, type AdaptOptions, type AdaptiveLevel } from '@oseen/dataflow';
import { of, take } from 'rxjs';

/** The levels of a method whose solves are synchronous, up to a number of them. */
export function levelsOf<Grid, Solution>(
  first: Grid,
  method: AdaptOptions<Grid, Solution>,
  most = Infinity,
): AdaptiveLevel<Grid, Solution>[] {
  const levels: AdaptiveLevel<Grid, Solution>[] = [];
  const failures: unknown[] = [];
  of(first)
    .pipe(adapt(method), take(most))
    .subscribe({ next: (level) => levels.push(level), error: (error: unknown) => failures.push(error) });
  if (failures.length > 0) throw failures[0];
  return levels;
}
