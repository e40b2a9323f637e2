import type { SparseMatrix } from '@oseen/linalg';

/**
 * A function that writes the diagonal S for which S A S has a diagonal of +-1, and returns the largest entry of S.
 * There is one entry per node if the blocks are shared, and else one per unknown.
 */
export function diagonalScaling(matrix: SparseMatrix): (scale: Float64Array) => number {
  const { pattern, values, block } = matrix;
  const { rows, rowStart, columnIndex } = pattern;
  const width = block.shared ? 1 : block.rows;
  const diagonalAt = new Int32Array(rows).map((_, i) => pattern.position(i, i));

  /** A row with no diagonal, such as a constraint, is scaled to make its largest entry 1. */
  function scaleFromRow(scale: Float64Array, unknown: number): number {
    const [i, r] = [Math.floor(unknown / width), unknown % width];
    let largest = 0;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      for (let c = 0; c < width; c++) {
        const entry = values[(k * width + r) * width + c] * scale[columnIndex[k] * width + c];
        largest = Math.max(largest, Math.abs(entry));
      }
    }
    return largest > 0 ? 1 / largest : 1;
  }

  return (scale) => {
    const withoutDiagonal: number[] = [];
    let largest = 0;
    for (let i = 0, unknown = 0; i < rows; i++) {
      for (let r = 0; r < width; r++, unknown++) {
        const entry = diagonalAt[i] < 0 ? 0 : values[(diagonalAt[i] * width + r) * width + r];
        if (entry === 0) withoutDiagonal.push(unknown);
        scale[unknown] = entry === 0 ? 0 : 1 / Math.sqrt(Math.abs(entry));
        if (scale[unknown] > largest) largest = scale[unknown];
      }
    }
    for (const unknown of withoutDiagonal) largest = Math.max(largest, (scale[unknown] = scaleFromRow(scale, unknown)));
    return largest;
  };
}
