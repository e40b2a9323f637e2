import { toCsr, type Entries, type SparseMatrix } from '@oseen/linalg';
import { gzipSync } from 'fflate';
import { concatenate, encodeText } from '../decoding/bytes.js';
import { firstRow, MIRROR, type MatrixKind } from './kind.js';

/** The options of `writeMatrixMarket`. */
export interface WriteMatrixMarketOptions extends Partial<MatrixKind> {
  readonly comments?: readonly string[];
  readonly gzip?: boolean;
}

const LINES_PER_CHUNK = 50_000;

/**
 * A matrix, or a list of column vectors, as a Matrix Market file that reads back to the last bit. By default it is real
 * and general, with coordinates for a matrix and as an array for vectors.
 *
 * @throws RangeError if a value is not finite, or the matrix is not of the kind that is asked for.
 */
export function writeMatrixMarket(
  source: Entries | readonly Float64Array[],
  options: WriteMatrixMarketOptions = {},
): Uint8Array {
  const { format = 'rows' in source ? 'coordinate' : 'array', field = 'real', symmetry = 'general' } = options;
  const kind = { format, field, symmetry };
  using matrix = toCsr('rows' in source ? source : sideBySide(source));
  checkKind(matrix, kind);

  const chunks: Uint8Array[] = [];
  const lines: string[] = [];
  const flush = (): number => chunks.push(encodeText(lines.splice(0).join('')));
  const write = (line: string): unknown => lines.push(`${line}\n`) < LINES_PER_CHUNK || flush();
  const { rows, columns } = matrix;
  let stored = 0;
  if (format === 'array') {
    for (let j = 0; j < columns; j++) for (let i = firstRow(kind, j); i < rows; i++) write(`${entry(matrix, i, j)}`);
  } else {
    matrix.forEachEntry((i, j, value) => {
      if (i < firstRow(kind, j)) return;
      write(field === 'pattern' ? `${i + 1} ${j + 1}` : `${i + 1} ${j + 1} ${value}`);
      stored++;
    });
  }
  flush();
  const head = [
    `%%MatrixMarket matrix ${format} ${field} ${symmetry}`,
    ...(options.comments ?? []).flatMap((comment) => comment.split(/[\r\n]+/).map((line) => `% ${line}`)),
    format === 'array' ? `${rows} ${columns}\n` : `${rows} ${columns} ${stored}\n`,
  ];
  const bytes = concatenate([encodeText(head.join('\n')), ...chunks]);
  return options.gzip ? gzipSync(bytes, { level: 3, mtime: 0 }) : bytes;
}

function sideBySide(vectors: readonly Float64Array[]): Entries {
  const rows = vectors[0]?.length ?? 0;
  if (vectors.some(({ length }) => length !== rows)) throw new RangeError('The columns differ in length.');
  return {
    rows,
    columns: vectors.length,
    forEachEntry: (visit) => vectors.forEach((vector, j) => vector.forEach((value, i) => visit(i, j, value))),
  };
}

const entry = ({ pattern, values }: SparseMatrix, i: number, j: number): number => values[pattern.position(i, j)] ?? 0;

function checkKind(matrix: SparseMatrix, { format, field, symmetry }: MatrixKind): void {
  if (format === 'array' && field === 'pattern') throw new RangeError('A pattern needs the coordinate format.');
  if (symmetry !== 'general' && matrix.rows !== matrix.columns) {
    throw new RangeError(`A ${matrix.rows} by ${matrix.columns} matrix cannot be ${symmetry}.`);
  }
  matrix.forEachEntry((i, j, value) => {
    const fits = field === 'integer' ? Number.isSafeInteger(value) : Number.isFinite(value);
    if (fits && (symmetry === 'general' || entry(matrix, j, i) === MIRROR[symmetry] * value)) return;
    throw new RangeError(`With ${value} in row ${i}, column ${j}, the matrix is not ${fits ? symmetry : field}.`);
  });
}
