import type { Mesh } from '@oseen/geometry';
import { Arena } from '@oseen/kernels';
import type { SparsityPattern } from '@oseen/linalg';
import type { Domain } from '../language/term.js';
import type { FunctionSpace } from '../spaces/function-space.js';
import type { CellGroup } from './cell-group.js';
import { cellGroups } from './domain.js';
import { nodePattern } from './node-pattern.js';

/** What all forms on a mesh share: sparsity patterns, and where each cell's entries lie in them. It must outlive them. */
export class Assembler implements Disposable {
  private readonly arena = new Arena();
  private readonly patterns: { rows: Int32Array; columns: Int32Array; wide: boolean; pattern: SparsityPattern }[] = [];
  private allCells?: CellGroup[];

  constructor(readonly mesh: Mesh) {}

  /** Couples the nodes of `test` to the nodes of `trial` that share a cell with them, or if `wide` to those across its facets. */
  pattern(test: FunctionSpace, trial: FunctionSpace, wide = false): SparsityPattern {
    const [rows, columns] = [test.cellNodes, trial.cellNodes];
    const known = this.patterns.find(
      (entry) => entry.rows === rows && entry.columns === columns && entry.wide === wide,
    );
    if (known) return known.pattern;
    const pattern = nodePattern(test, trial, wide);
    this.patterns.push({ rows, columns, wide, pattern: this.arena.own(pattern) });
    return pattern;
  }

  /** @internal The groups of the whole mesh are kept here; those of a part of it belong to `owner`. */
  groups(domain: Domain, twoSided: boolean, owner: Arena): readonly CellGroup[] {
    if (domain.cells || domain.facets || domain.rule)
      return cellGroups(this.mesh, domain, twoSided).map((group) => owner.own(group));
    return (this.allCells ??= cellGroups(this.mesh, domain).map((group) => this.arena.own(group)));
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }
}
