import { doerflerMarking, relativeError, type Estimate, type Marking } from '@oseen/estimators';
import { EMPTY, expand, isObservable, map, mergeMap, of, switchMap } from 'rxjs';
import type { Observable, OperatorFunction } from 'rxjs';

/** What one method does at each level. Its grid is whatever it refines: a mesh, two meshes, or faces and submeshes. */
export interface AdaptOptions<Grid, Solution> {
  /** At once, or as a stream of one value. */
  solve(grid: Grid, coarser?: Solution): Solution | Observable<Solution>;
  estimate(solution: Solution, grid: Grid): Estimate;
  /** Doerfler's by default. */
  readonly mark?: Marking;
  refine(grid: Grid, marked: Int32Array, solution: Solution): Grid;
  unknowns(grid: Grid): number;
  /** For the estimate over its scale. Without one, the levels go on to the limit. */
  readonly tolerance?: number;
  /** No grid but the first is solved on if it has more. */
  readonly maxUnknowns: number;
}

/** Whether another level follows, or the tolerance is met, or the next grid is too large or would be no finer. */
export type AdaptOutcome = 'refining' | 'met' | 'limit' | 'stalled';

/** One grid of an adaptive loop, with its solution and the estimate of its error. */
export interface AdaptiveLevel<Grid, Solution> {
  readonly grid: Grid;
  readonly unknowns: number;
  readonly solution: Solution;
  readonly estimate: Estimate;
  readonly outcome: AdaptOutcome;
  /** The grid of the next level, if there is one. */
  readonly next?: Grid;
}

/**
 * Solve, estimate, mark, refine: an operator from a first grid to each of its levels. The last one's `outcome` says why
 * it is the last. A new first grid starts again, and unsubscribing stops the work.
 *
 * @example
 * const refine = (mesh, marked) => refineLocally(mesh, marked).mesh;
 * of(mesh).pipe(adapt({ solve, estimate, refine, unknowns: vertexCount, tolerance: 0.01, maxUnknowns: 1e5 }));
 */
export function adapt<Grid, Solution>(
  method: AdaptOptions<Grid, Solution>,
): OperatorFunction<Grid, AdaptiveLevel<Grid, Solution>> {
  const { mark = doerflerMarking(), tolerance = 0, maxUnknowns } = method;

  function judge(grid: Grid, solution: Solution): AdaptiveLevel<Grid, Solution> {
    const level = { grid, solution, unknowns: method.unknowns(grid), estimate: method.estimate(solution, grid) };
    const { total, indicators, markable = indicators } = level.estimate;
    if (!Number.isFinite(total)) throw new RangeError('The estimate of the error is not finite.');
    if (relativeError(level.estimate) <= tolerance) return { ...level, outcome: 'met' };
    if (level.unknowns >= maxUnknowns) return { ...level, outcome: 'limit' };
    const marked = mark(markable);
    const next = marked.length > 0 ? method.refine(grid, marked, solution) : grid;
    if (next === grid) return { ...level, outcome: 'stalled' };
    return method.unknowns(next) > maxUnknowns
      ? { ...level, outcome: 'limit' }
      : { ...level, outcome: 'refining', next };
  }

  // Unlike `defer`, `of` starts nothing for a subscriber that has just left.
  const levelOn = (grid: Grid, coarser?: Solution): Observable<AdaptiveLevel<Grid, Solution>> =>
    of(grid).pipe(
      mergeMap(() => {
        const solved = method.solve(grid, coarser);
        return isObservable(solved) ? (solved as Observable<Solution>) : of(solved);
      }),
      map((solution) => judge(grid, solution)),
    );

  return switchMap((first) =>
    levelOn(first).pipe(expand(({ next, solution }) => (next === undefined ? EMPTY : levelOn(next, solution)))),
  );
}
