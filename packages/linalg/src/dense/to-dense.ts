import { Arena } from '@oseen/kernels';
import type { Operator } from '../operator.js';

/** The entries of a small operator by rows, from its product with each unit vector. */
export function toDense(operator: Operator): Float64Array {
  const { rows, columns } = operator;
  using arena = new Arena();
  const [unit, column, entries] = [arena.f64(columns), arena.f64(rows), new Float64Array(rows * columns)];
  for (let j = 0; j < columns; j++) {
    unit[j] = 1;
    operator.apply(unit, column);
    unit[j] = 0;
    for (let i = 0; i < rows; i++) entries[i * columns + j] = column[i];
  }
  return entries;
}
