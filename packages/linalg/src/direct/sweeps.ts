import type { Arena } from '@oseen/kernels';
import { loops } from '@oseen/kernels/internal';
import { pivotsOf, solveCost, type AssemblyTree } from './assembly-tree.js';
import { addressOf, type FrontRecords } from './fronts.js';
import type { Format } from './jobs.js';
import type { Scaling } from './scaling.js';
import { waves } from './schedule.js';

const PARTS = 16;
/** A list with fewer entries takes less time than handing it to another thread. */
const LEAST_ENTRIES = 30_000;

/** The forward and backward substitution with factored fronts: one kernel call each for every wave of the tree. */
export class Sweeps {
  private readonly fronts: Int32Array;
  private readonly listStarts: Int32Array[] = [];
  private readonly rowOrder: Int32Array;
  private readonly columnOrder: Int32Array;
  private readonly rowScale: Float64Array;
  private readonly orderedScaling: Scaling;
  private readonly largest: Float64Array;

  constructor(
    arena: Arena,
    tree: AssemblyTree,
    rowOrder: Int32Array,
    records: FrontRecords,
    private readonly format: Format,
  ) {
    const cost = (front: number): number => solveCost(pivotsOf(tree, front), tree.border[front]);
    this.fronts = arena.i32(tree.parent.length);
    let count = 0;
    for (const lists of waves(tree.parent, cost, PARTS, LEAST_ENTRIES)) {
      const listStart = arena.i32(lists.length + 1).fill(count);
      lists.forEach((list, task) => {
        for (const front of list) this.fronts[count++] = addressOf(records, front);
        listStart[task + 1] = count;
      });
      this.listStarts.push(listStart);
    }
    const n = rowOrder.length;
    this.rowOrder = arena.copy(rowOrder);
    this.columnOrder = arena.copy(tree.order);
    this.rowScale = arena.f64(n);
    this.orderedScaling = { rows: arena.f64(n), columns: arena.f64(n) };
    this.largest = arena.f64(1);
  }

  /** Says how the matrix was scaled before it was factored. */
  rescale({ rows, columns }: Scaling): void {
    this.rowScale.set(rows);
    loops.gather(1, rows.length, 1, this.rowOrder, rows, this.orderedScaling.rows);
    loops.gather(1, rows.length, 1, this.columnOrder, columns, this.orderedScaling.columns);
  }

  /** Both vectors should be on the heap, and may be the same. */
  solve(b: Float64Array, x: Float64Array): void {
    const { fronts, format, listStarts, orderedScaling } = this;
    const unit = this.unitOf(b);
    for (const lists of listStarts) {
      loops.solveForward(lists.length - 1, lists, fronts, ...format, this.rowOrder, orderedScaling.rows, 1 / unit, b);
    }
    for (const lists of listStarts.toReversed()) {
      loops.solveBackward(
        lists.length - 1,
        lists,
        fronts,
        ...format,
        this.columnOrder,
        orderedScaling.columns,
        unit,
        x,
      );
    }
  }

  /** Single precision has a narrow range, so it measures a right-hand side by its largest entry. */
  private unitOf(b: Float64Array): number {
    if (this.format[1] === 8) return 1;
    loops.largestProduct(1, b.length, this.rowScale, b, this.largest);
    return Number.isFinite(1 / this.largest[0]) ? this.largest[0] : 1;
  }
}
