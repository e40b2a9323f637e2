import { MeshError } from '@oseen/geometry';
import { HemodynamicsError } from '@oseen/hemodynamics';
import { CaseError, type KeyPath } from '../case/case-error.js';

/** Runs `work`, and puts what it refuses in a mesh or in blood flow down to a key of the case. */
export function blaming<T>(path: KeyPath, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof HemodynamicsError || error instanceof MeshError ? CaseError.at(path, error.message) : error;
  }
}
