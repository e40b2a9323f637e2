import { checkShapes, type Matrix } from '../operator.js';

/**
 * A matrix of borrowed blocks, which acts on consecutive slices of one vector. A missing block is zero. `sizes` gives
 * the slices of a square matrix, and is needed only if a whole row or column of blocks is missing.
 *
 * @example
 * const stokes = blockMatrix([[A, gradient], [divergence, undefined]]);
 */
export function blockMatrix(blocks: readonly (readonly (Matrix | undefined)[])[], sizes?: readonly number[]): Matrix {
  const width = sizes?.length ?? Math.max(0, ...blocks.map((row) => row.length));
  if (sizes && (blocks.length !== width || blocks.some((row) => row.length > width))) {
    throw new RangeError(`${width} sizes are given, so the blocks must form ${width} rows and ${width} columns.`);
  }
  const heights = blocks.map((row, i) => commonSize(`row ${i}`, [sizes?.[i], ...row.map((block) => block?.rows)]));
  const widths = Array.from({ length: width }, (_, j) =>
    commonSize(`column ${j}`, [sizes?.[j], ...blocks.map((row) => row[j]?.columns)]),
  );
  const [top, left] = [offsets(heights), offsets(widths)];
  const placed = blocks.map((row) => row.flatMap((block, j) => (block ? [{ block, j }] : [])));

  function multiply(scale: number, x: Float64Array, overwrite: boolean, y: Float64Array): void {
    checkShapes(matrix, x, y);
    placed.forEach((row, i) => {
      const target = y.subarray(top[i], top[i + 1]);
      if (overwrite && row.length === 0) target.fill(0);
      row.forEach(({ block, j }, k) => {
        const source = x.subarray(left[j], left[j + 1]);
        if (overwrite && k === 0) block.apply(source, target);
        else block.accumulate(scale, source, target);
      });
    });
  }

  const matrix: Matrix = {
    rows: top[heights.length],
    columns: left[width],
    apply: (x, y) => multiply(1, x, true, y),
    accumulate: (scale, x, y) => multiply(scale, x, false, y),
    forEachEntry(visit) {
      placed.forEach((row, i) => {
        for (const { block, j } of row) block.forEachEntry((r, c, value) => visit(top[i] + r, left[j] + c, value));
      });
    },
  };
  return matrix;
}

function commonSize(line: string, sizes: readonly (number | undefined)[]): number {
  const known = [...new Set(sizes.filter((size) => size !== undefined))];
  if (known.length === 0) throw new RangeError(`Block ${line} is empty, so its size is unknown. Pass the sizes.`);
  if (known.length > 1) throw new RangeError(`Block ${line} has parts of different sizes: ${known.join(' and ')}.`);
  return known[0];
}

function offsets(sizes: readonly number[]): number[] {
  const starts = [0];
  sizes.forEach((size, k) => starts.push(starts[k] + size));
  return starts;
}
