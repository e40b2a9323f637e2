import type { KeyPath, CaseProblem } from '@oseen/dataflow';
import type { JSX } from 'preact';

export const isUnder = (path: KeyPath, { path: own }: CaseProblem): boolean =>
  path.every((step, k) => String(step) === String(own[k]));

export const isAt = (path: KeyPath, problem: CaseProblem): boolean =>
  problem.path.length === path.length && isUnder(path, problem);

export function ProblemList({ id, problems }: { id?: string; problems: readonly CaseProblem[] }): JSX.Element | null {
  if (problems.length === 0) return null;
  return (
    <div id={id} class="problems" role="alert">
      {problems.map(({ message }) => (
        <p>{message}</p>
      ))}
    </div>
  );
}
