import { Arena } from '@oseen/kernels';
import type { Matrix, Operator } from '../operator.js';
import type { Graph } from '../sparse/pattern.js';
import { axpy } from '../vector.js';
import type { Halo } from './halo.js';

/** A sparse matrix that can multiply in chosen rows of its pattern. */
export interface RowWise extends Pick<Operator, 'rows' | 'columns'> {
  readonly pattern: Graph;
  /** y = a A x + b y in those rows. */
  multiply(a: number, x: Float64Array, b: 0 | 1, y: Float64Array, chosen?: Int32Array): void;
}

/** An operator that can also add its product to a vector. */
export type Accumulating = Omit<Matrix, 'forEachEntry'>;

/** The owned rows: those that read no ghost, and those that do. */
function splitRows({ rows, rowStart, columnIndex }: Graph, ofRows: Halo, ofColumns: Halo): Int32Array[] {
  const [ownsRow, ownsColumn] = [ofRows, ofColumns].map((halo) => halo.clear(new Float64Array(halo.nodes).fill(1)));
  const [inner, border]: number[][] = [[], []];
  for (let i = 0; i < rows; i++) {
    let k = rowStart[i];
    while (k < rowStart[i + 1] && ownsColumn[columnIndex[k]]) k++;
    if (ownsRow[i]) (k === rowStart[i + 1] ? inner : border).push(i);
  }
  return [inner, border].map((list) => Int32Array.from(list));
}

/**
 * This process's rows of a matrix that is spread over many, for vectors that are zero at the ghosts. The borrowed
 * `local` must be right in the owned rows. It multiplies in those that read no ghost while the ghosts are on their way.
 */
export function distributed(local: RowWise, rows: Halo, columns = rows): Accumulating & Disposable {
  if (local.pattern.rows !== rows.nodes || local.columns % (columns.nodes || 1) !== 0)
    throw new RangeError(
      `A ${local.rows} by ${local.columns} matrix does not fit ${rows.nodes} by ${columns.nodes} nodes.`,
    );
  const arena = new Arena();
  const isSpread = rows.communicator.size > 1;
  const [inner, border] = isSpread ? splitRows(local.pattern, rows, columns).map((list) => arena.copy(list)) : [];
  function multiply(a: number, x: Float64Array, b: 0 | 1, y: Float64Array): void {
    if (!isSpread) return local.multiply(a, x, b, y);
    columns.update(x, () => local.multiply(a, x, b, y, inner));
    local.multiply(a, x, b, y, border);
    columns.clear(x);
    rows.clear(y);
  }
  return {
    rows: local.rows,
    columns: local.columns,
    apply: (x, y) => multiply(1, x, 0, y),
    accumulate: (scale, x, y) => multiply(scale, x, 1, y),
    [Symbol.dispose]: () => arena[Symbol.dispose](),
  };
}

/** The sum of one square operator from each process, each on that process's nodes, for vectors that are zero at the ghosts. */
export function summedOverRanks(local: Operator, halo: Halo): Accumulating {
  function apply(x: Float64Array, y: Float64Array): void {
    local.apply(halo.update(x), y);
    halo.clear(x);
    halo.addToOwners(y);
  }
  return {
    rows: local.rows,
    columns: local.columns,
    apply,
    accumulate(scale, x, y) {
      using arena = new Arena();
      const product = arena.uninitialized(y.length);
      apply(x, product);
      axpy(scale, product, y);
    },
  };
}
