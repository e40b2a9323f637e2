import { CaseError, type CaseProblem } from '@oseen/dataflow';
import { filesNamedBy } from '@oseen/dataflow/internal';

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** Puts an error down to the keys of a case. One about a file's content belongs to the key that names the file. */
export function problemsOf(error: unknown, input: unknown): readonly CaseProblem[] {
  if (error instanceof CaseError) return error.problems;
  const message = messageOf(error);
  return [{ path: filesNamedBy(input).find(({ path }) => message.startsWith(path))?.key ?? [], message }];
}
