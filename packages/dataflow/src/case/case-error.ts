/** The keys from the top of a case down to one value. */
export type KeyPath = readonly (string | number)[];

export interface Problem {
  readonly path: KeyPath;
  /** The cause and the way out. */
  readonly message: string;
}

export const describeProblem = ({ path, message }: Problem): string =>
  path.length ? `${path.join('.')}: ${message}` : message;

/** A case that cannot be run as written. */
export class CaseError extends Error {
  override readonly name = 'CaseError';

  constructor(readonly problems: readonly Problem[]) {
    super(problems.map(describeProblem).join('\n'));
  }

  static at(path: KeyPath, message: string): CaseError {
    return new CaseError([{ path, message }]);
  }
}
