import type { Matrix } from '../operator.js';

/** The sum of borrowed matrices of one shape. It is applied term by term, and never assembled. */
export function sumOf(matrices: readonly Matrix[]): Matrix {
  if (matrices.length === 0) throw new RangeError('A sum needs at least one matrix.');
  const [first, ...others] = matrices;
  const { rows, columns } = first;
  const misfit = others.find((matrix) => matrix.rows !== rows || matrix.columns !== columns);
  if (misfit) {
    throw new RangeError(`A ${rows} by ${columns} and a ${misfit.rows} by ${misfit.columns} matrix cannot be added.`);
  }
  return {
    rows,
    columns,
    apply(x, y) {
      first.apply(x, y);
      for (const matrix of others) matrix.accumulate(1, x, y);
    },
    accumulate: (scale, x, y) => matrices.forEach((matrix) => matrix.accumulate(scale, x, y)),
    forEachEntry: (visit) => matrices.forEach((matrix) => matrix.forEachEntry(visit)),
  };
}
