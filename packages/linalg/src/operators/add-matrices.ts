import { patternOf, type SparsityPattern } from '../sparse/pattern.js';
import { denseBlock, type SparseMatrix } from '../sparse/sparse-matrix.js';
import { axpy } from '../vector.js';
import { DerivedMatrix } from './derived-matrix.js';

function forEachPosition(
  { rows, rowStart, columnIndex }: SparsityPattern,
  visit: (i: number, j: number) => void,
): void {
  for (let i = 0; i < rows; i++) for (let k = rowStart[i]; k < rowStart[i + 1]; k++) visit(i, columnIndex[k]);
}

/** Where each entry of a pattern lies in one that holds it. */
function positionsIn(union: SparsityPattern, pattern: SparsityPattern): Int32Array {
  const positions = new Int32Array(pattern.entries);
  let k = 0;
  forEachPosition(pattern, (i, j) => (positions[k++] = union.position(i, j)));
  return positions;
}

/** The sum of matrices with blocks of one size, in storage of its own. It is shared if all of them are. */
export function addMatrices(matrices: readonly SparseMatrix[]): DerivedMatrix {
  const [{ pattern: first, block, rows, columns }] = matrices;
  const differs = (other: SparseMatrix): boolean =>
    other.rows !== rows ||
    other.columns !== columns ||
    other.block.rows !== block.rows ||
    other.block.columns !== block.columns;
  if (matrices.some(differs)) throw new RangeError('These matrices differ in size or in their blocks. Use sumOf.');
  const patterns = [...new Set(matrices.map(({ pattern }) => pattern))];
  using union =
    patterns.length === 1
      ? first.retain()
      : patternOf(first.rows, first.columns, (visit) => patterns.forEach((pattern) => forEachPosition(pattern, visit)));
  const places = matrices.map(({ pattern }) => (pattern === union ? undefined : positionsIn(union, pattern)));
  const shared = matrices.every((matrix) => matrix.block.shared);
  const width = shared ? 1 : block.rows * block.columns;
  return new DerivedMatrix(union, shared ? block : denseBlock(block.rows, block.columns), (sum) => {
    sum.fill(0);
    matrices.forEach(({ values, valuesPerEntry, pattern: { entries } }, m) => {
      const positions = places[m];
      if (!positions && valuesPerEntry === width) return axpy(1, values, sum);
      for (let k = 0; k < entries; k++) {
        const start = (positions ? positions[k] : k) * width;
        if (valuesPerEntry === width) for (let c = 0; c < width; c++) sum[start + c] += values[k * width + c];
        else for (let c = 0; c < width; c += block.rows + 1) sum[start + c] += values[k];
      }
    });
  }).refresh();
}
