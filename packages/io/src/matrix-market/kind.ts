import type { Scanner } from '../decoding/scanner.js';

/** What the first line of a Matrix Market file declares (Boisvert, Pozo and Remington, NISTIR 5935, 1996). */
export interface MatrixKind {
  /** A list of entries with their places, or all values column by column. */
  readonly format: 'coordinate' | 'array';
  /** A pattern has no values, and reads as ones. */
  readonly field: 'real' | 'integer' | 'pattern';
  /** Of a symmetric or skew-symmetric matrix, one triangle is stored. */
  readonly symmetry: 'general' | 'symmetric' | 'skew-symmetric';
}

/** The factor of an entry's mirror image. */
export const MIRROR = { general: 0, symmetric: 1, 'skew-symmetric': -1 } as const;

/** The first row of a column that is stored. */
export function firstRow({ symmetry }: Pick<MatrixKind, 'symmetry'>, column: number): number {
  return symmetry === 'general' ? 0 : symmetry === 'symmetric' ? column : column + 1;
}

const EXAMPLE = '"%%MatrixMarket matrix coordinate real general"';

/** Words that other programs write for the same thing. */
const SYNONYMS = new Map([
  ['double', 'real'],
  ['unsigned-integer', 'integer'],
  ['hermitian', 'symmetric'],
]);

export function readKind(scanner: Scanner): MatrixKind {
  let line = '';
  while (line === '' && scanner.offset < scanner.bytes.length) line = scanner.restOfLine();
  const banner = /^%+\s*MatrixMarket\s/i.exec(`${line} `);
  if (!banner) {
    const problem = line === '' ? 'it is empty' : 'it is not a Matrix Market file';
    scanner.fail(problem, `Its first line must be like ${EXAMPLE}`);
  }
  const words = line.slice(banner[0].length, 200).trim().toLowerCase().split(/\s+/);
  if (words[2] === 'complex') {
    scanner.fail('complex numbers are not supported', 'Write A + iB as the real matrix [A -B; B A]');
  }
  const oneOf = <Word extends string>(k: number, ...choices: Word[]): Word =>
    choices.find((choice) => choice === (SYNONYMS.get(words[k]) ?? words[k])) ??
    scanner.fail(
      `expected ${choices.join(' or ')} in the header, but found ${words[k] ? JSON.stringify(words[k]) : 'nothing'}`,
      `The first line must be like ${EXAMPLE}`,
    );
  oneOf(0, 'matrix');
  const format = oneOf(1, 'coordinate', 'array');
  return {
    format,
    field: format === 'array' ? oneOf(2, 'real', 'integer') : oneOf(2, 'real', 'integer', 'pattern'),
    symmetry: oneOf(3, 'general', 'symmetric', 'skew-symmetric'),
  };
}
