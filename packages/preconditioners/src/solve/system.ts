import type { Arena } from '@oseen/kernels';
import { diagonalOf, NonFiniteMatrixError, toCsr, type Entries, type SparseMatrix } from '@oseen/linalg';
import { checkSquare } from '@oseen/linalg/internal';

/** A matrix A as the methods see it, and what decides which of them suit it. */
export interface SparseSystem {
  /** R A C, whose rows and columns have largest entries near 1. The scales are powers of two, so nothing is rounded. */
  readonly matrix: SparseMatrix;
  readonly rowScale: Float64Array;
  readonly columnScale: Float64Array;
  readonly symmetric: boolean;
  /** A matrix whose diagonal is mostly negative has been negated. */
  readonly diagonal: 'positive' | 'full' | 'with gaps';
  /** As given; or else two, if the last rows have no diagonal and all others do. */
  readonly blockSizes?: readonly number[];
}

/** Mirrored entries may differ by this share of their rows' largest: the rounding errors of an assembly. */
const ASYMMETRY = 1e-12;
const MAX_SWEEPS = 20;
const LARGEST_SCALE = 2 ** 1000;

export function prepareSystem(arena: Arena, entries: Entries, blockSizes?: readonly number[]): SparseSystem {
  checkSquare(entries);
  const { rows } = entries;
  if (blockSizes && !(blockSizes.every((size) => size >>> 0 === size && size > 0) && sum(blockSizes) === rows)) {
    throw new RangeError(`The block sizes ${blockSizes.join(', ')} must be positive and add up to the ${rows} rows.`);
  }
  const matrix = arena.own(toCsr(entries));
  const symmetric = isSymmetric(matrix);
  const [rowScale, columnScale] = equilibrate(matrix, symmetric);
  const signs = diagonalOf(matrix).map(Math.sign);
  if (sum(signs.subarray(0, blockSizes?.[0])) < 0) {
    for (const array of [matrix.values, rowScale, signs]) array.forEach((value, k) => (array[k] = -value));
  }
  const gap = signs.indexOf(0);
  if (gap > 0 && 2 * gap >= rows && !signs.subarray(gap).some(Boolean)) blockSizes ??= [gap, rows - gap];
  const diagonal = gap >= 0 ? 'with gaps' : signs.includes(-1) ? 'full' : 'positive';
  return { matrix, rowScale, columnScale, symmetric, diagonal, blockSizes };
}

const sum = (values: Iterable<number>): number => [...values].reduce((total, value) => total + value, 0);

/** Also refuses entries that are not finite. */
function isSymmetric(matrix: SparseMatrix): boolean {
  const { pattern, values } = matrix;
  const size = new Float64Array(matrix.rows);
  matrix.forEachEntry((i, j, value) => {
    if (!Number.isFinite(value)) throw new NonFiniteMatrixError(i, j, value);
    size[i] = Math.max(size[i], Math.sqrt(Math.abs(value)));
  });
  for (let i = 0; i < matrix.rows; i++) {
    for (let k = pattern.rowStart[i]; k < pattern.rowStart[i + 1]; k++) {
      const j = pattern.columnIndex[k];
      const mirror = pattern.position(j, i);
      if (Math.abs(values[k] - (mirror < 0 ? 0 : values[mirror])) > ASYMMETRY * size[i] * size[j]) return false;
    }
  }
  return true;
}

/** Divides each row and column by about the root of its largest entry, again and again (Ruiz, RAL-TR-2001-034). */
function equilibrate({ rows: n, pattern, values }: SparseMatrix, symmetric: boolean): Float64Array[] {
  const { rowStart, columnIndex } = pattern;
  const [rows, columns] = [0, 1].map(() => new Float64Array(n).fill(1));
  const scaled = (i: number, k: number): number => rows[i] * values[k] * columns[columnIndex[k]];
  for (let sweep = 0, settled = false; !settled && sweep < MAX_SWEEPS; sweep++) {
    const [inRow, inColumn] = [new Float64Array(n), new Float64Array(n)];
    for (let i = 0; i < n; i++) {
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        const size = Math.abs(scaled(i, k));
        if (size > inRow[i]) inRow[i] = size;
        if (size > inColumn[columnIndex[k]]) inColumn[columnIndex[k]] = size;
      }
    }
    settled = ![shrink(rows, inRow), shrink(columns, symmetric ? inRow : inColumn)].includes(true);
  }
  for (let i = 0; i < n; i++) for (let k = rowStart[i]; k < rowStart[i + 1]; k++) values[k] = scaled(i, k);
  return [rows, columns];
}

/** Returns whether any scale has changed. */
function shrink(scale: Float64Array, largest: Float64Array): boolean {
  let changed = false;
  for (let i = 0; i < scale.length; i++) {
    if (largest[i] === 0 || (largest[i] > 1 / 4 && largest[i] < 4)) continue;
    scale[i] = Math.min(LARGEST_SCALE, scale[i] * 2 ** -Math.trunc(Math.log2(largest[i]) / 2));
    changed = true;
  }
  return changed;
}
