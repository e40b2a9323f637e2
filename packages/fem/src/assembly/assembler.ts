import { cellCount, type Mesh } from '@oseen/geometry';
import { Arena } from '@oseen/kernels';
import { patternOf, type SparsityPattern } from '@oseen/linalg';
import type { Domain } from '../language/term.js';
import type { FunctionSpace } from '../spaces/function-space.js';
import { cellGroups, type CellGroup } from './cell-group.js';

/** What all forms on a mesh share: sparsity patterns, and where each cell's entries lie in them. It must outlive them. */
export class Assembler implements Disposable {
  private readonly arena = new Arena();
  private readonly patterns: { rows: Int32Array; columns: Int32Array; pattern: SparsityPattern }[] = [];
  private allCells?: CellGroup[];

  constructor(readonly mesh: Mesh) {}

  /** Couples the nodes of `test` to the nodes of `trial` that share a cell with them. */
  pattern(test: FunctionSpace, trial: FunctionSpace): SparsityPattern {
    const [rows, columns] = [test.cellNodes, trial.cellNodes];
    const known = this.patterns.find((entry) => entry.rows === rows && entry.columns === columns);
    if (known) return known.pattern;
    const [m, n, cells] = [test.nodesPerCell, trial.nodesPerCell, cellCount(this.mesh)];
    const pattern = patternOf(test.nodeCount, trial.nodeCount, (visit) => {
      for (let cell = 0; cell < cells; cell++) {
        for (let i = 0; i < m; i++) for (let j = 0; j < n; j++) visit(rows[cell * m + i], columns[cell * n + j]);
      }
    });
    this.patterns.push({ rows, columns, pattern: this.arena.own(pattern) });
    return pattern;
  }

  /** @internal The groups of the whole mesh are kept here; those of a part of it belong to `owner`. */
  groups(domain: Domain, owner: Arena): readonly CellGroup[] {
    if (domain.cells || domain.facets) return cellGroups(this.mesh, domain).map((group) => owner.own(group));
    return (this.allCells ??= cellGroups(this.mesh, domain).map((group) => this.arena.own(group)));
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }
}
