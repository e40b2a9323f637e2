import { CaseError } from '@oseen/dataflow';
import { selectBoundaries } from '@oseen/dataflow/internal';
import type { Tag } from '@oseen/geometry';
import type { OpenCase } from './open-case.js';

export interface BoundaryEntry {
  /** A name, a number or a glob. */
  readonly key: string;
  /** As the case has it. Absent for a boundary that has no condition yet. */
  readonly condition?: unknown;
  /** The boundaries that the key stands for. */
  readonly names: readonly string[];
}

function namesFor(key: string, boundaries: readonly Tag[]): string[] {
  try {
    return selectBoundaries(boundaries, key, []).map(({ name }) => name);
  } catch (error) {
    if (error instanceof CaseError) return [];
    throw error;
  }
}

/** The entries of the case's `boundaries`, and one for each boundary of the mesh that they miss. */
export function boundaryEntries({ reading, run }: OpenCase): BoundaryEntry[] {
  const given = (reading.value.content as { boundaries?: unknown } | undefined)?.boundaries;
  const boundaries = run.shape.value?.boundaries ?? [];
  const entries = Object.entries(typeof given === 'object' && given ? given : {}).map(
    ([key, condition]: [string, unknown]) => ({ key, condition, names: namesFor(key, boundaries) }),
  );
  const missed = boundaries.filter(({ name }) => !entries.some(({ names }) => names.includes(name)));
  return [...entries, ...missed.map(({ name }) => ({ key: name, names: [name] }))];
}
