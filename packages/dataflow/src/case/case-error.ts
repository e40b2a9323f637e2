/** The keys from the top of a case down to one value. */
export type KeyPath = readonly (string | number)[];

/** One thing that is wrong with a case, and the key at which it is. */
export interface CaseProblem {
  readonly path: KeyPath;
  /** The cause and the way out. */
  readonly message: string;
}

/** A problem as one line, which starts with its dotted key. */
export const describeProblem = ({ path, message }: CaseProblem): string =>
  path.length ? `${path.join('.')}: ${message}` : message;

/** A case that cannot be run as written. */
export class CaseError extends Error {
  override readonly name = 'CaseError';

  constructor(readonly problems: readonly CaseProblem[]) {
    super(problems.map(describeProblem).join('\n'));
  }

  static at(path: KeyPath, message: string): CaseError {
    return new CaseError([{ path, message }]);
  }
}
