import { Arena } from '@oseen/kernels';
import type { Target } from '../compiler/assembly-program.js';
import { heapValues } from '../compiler/point-values.js';
import { atomsOf } from '../language/calculus.js';
import { evaluatedAt } from '../language/linearization.js';
import { valueOf } from '../language/scalar.js';
import { sameIntegral, type Term } from '../language/term.js';
import { Field } from '../language/terminals.js';
import type { StoredTerm } from './stored-term.js';

/** A term that is a stored one with a field in the place of the trial function, like the history beside a mass. */
export interface StoredProduct {
  /** Adds the stored matrix times the field, which is far cheaper than assembly. */
  addTo(target: Pick<Target, 'vector'>): void;
}

export function storedProduct(term: Term, candidates: readonly StoredTerm[]): StoredProduct | undefined {
  const [field] = atomsOf(term.integrand.entries).flatMap((node) =>
    node.kind === 'function' && node.source instanceof Field ? [node.source] : [],
  );
  if (!field) return undefined;
  const stored = candidates.find(
    ({ term: other, store, isWeighted }) =>
      !isWeighted &&
      store.vectors.size === 0 &&
      store.matrices.every(({ trial }) => trial === field.space) &&
      sameIntegral(term, other) &&
      evaluatedAt([other], [field])[0]?.integrand.entries[0] === term.integrand.entries[0],
  );
  if (!stored) return undefined;
  return {
    addTo(target) {
      using arena = new Arena();
      const values = heapValues(field, arena);
      for (const { test, matrix } of stored.store.matrices)
        matrix.accumulate(-valueOf(term.weight.entries[0]), values, target.vector(test));
    },
  };
}
