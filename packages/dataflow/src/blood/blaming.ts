import { HemodynamicsError } from '@oseen/hemodynamics';
import { CaseError, type KeyPath } from '../case/case-error.js';

/** Runs `work`, and puts what the hemodynamics package refuses down to a key of the case. */
export function blaming<T>(path: KeyPath, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof HemodynamicsError ? CaseError.at(path, error.message) : error;
  }
}
