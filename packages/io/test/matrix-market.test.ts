import { FormatError, readMatrixMarket, writeMatrixMarket } from '@oseen/io';
import type { Entries } from '@oseen/linalg';
import { randomVector } from '@oseen/tools/testing';
import fc from 'fast-check';
import { gzipSync } from 'fflate';
import zlib from 'node:zlib';
import { expect, test } from 'vitest';

const bytesOf = (kind: string, body: string) => new TextEncoder().encode(`%%MatrixMarket matrix ${kind}\n${body}\n`);
const read = (kind: string, body: string) => readMatrixMarket(bytesOf(kind, body.replaceAll(';', '\n')), 'A.mtx');

function byRows({ rows, columns, forEachEntry }: Entries) {
  const values = new Array<number>(rows * columns).fill(0);
  forEachEntry((i, j, value) => (values[i * columns + j] += value));
  return values;
}

test.each([
  ['coordinate real general', '2 3 3;1 3 2.5;2 1 -1D1;1 3 .5', [0, 0, 3, -10, 0, 0]],
  ['coordinate integer symmetric', '2 2 2;1 1 4;2 1 -1', [4, -1, -1, 0]],
  ['Coordinate Double Hermitian', '%note;;2 2 1 ;;\t1 2 7 % upper', [0, 7, 7, 0]],
  ['coordinate real skew-symmetric', '2 2 1;2 1 3', [0, -3, 3, 0]],
  ['coordinate pattern symmetric', '2 2 2;2 1;2 2', [0, 1, 1, 1]],
  ['array real general', '2 3;1;2;3;4;5;6', [1, 3, 5, 2, 4, 6]],
  ['array real general', '3 1;1 2 3', [1, 2, 3]],
  ['array integer symmetric', '2 2;1;2;3', [1, 2, 2, 3]],
  ['array real skew-symmetric', '3 3;1;2;3', [0, -1, -2, 1, 0, -3, 2, 3, 0]],
])('reads %s', (kind, body, expected) => {
  expect(byRows(read(kind, body))).toEqual(expected);
});

test.each([
  ['coordinate complex general', '1 1 1;1 1 1 0', /line 1: complex/],
  ['coordinate real', '1 1 1;1 1 1', /line 1: expected general/],
  ['coordinate real general', '2 2 1;0 1 1', /line 3.*from 1/],
  ['coordinate real general', '2 2 1;1 3 1', /line 3.*no column 3/],
  ['coordinate real general', '2 2 2;1 1 1;2 2 nan', /line 4.*finite number.*"nan"/],
  ['coordinate real general', '2 2 2;1 1;2 2 1', /line 3.*has less/],
  ['coordinate real general', '2 2 1;1 1 1;2 2 1', /line 4.*more than the 1/],
  ['coordinate real general', '2 2 2000000000;1 1 1', /too short/],
  ['coordinate real symmetric', '2 2 2;1 2 1;2 1 1', /line 4.*both/],
  ['coordinate real skew-symmetric', '2 2 1;1 1 1', /diagonal/],
  ['coordinate integer general', '1 1 1;1 1 1.5', /whole number/],
  ['array real general', '2 2;1 2;3 4', /line 3.*one value/],
  ['array real general', '100000 100000;1', /too short/],
])('refuses %s with %s', (kind, body, message) => {
  expect(() => read(kind, body)).toThrow(message);
});

test('reads what it writes, to the last bit and in every kind', () => {
  const kinds = fc.record({
    format: fc.constantFrom('coordinate', 'array'),
    field: fc.constantFrom('real', 'integer'),
    symmetry: fc.constantFrom('general', 'symmetric', 'skew-symmetric'),
    gzip: fc.boolean(),
  });
  fc.assert(
    fc.property(kinds, fc.nat(6), fc.nat(), (kind, n, seed) => {
      const mirror = { general: 0, symmetric: 1, 'skew-symmetric': -1 }[kind.symmetry];
      const a = randomVector(n * n, seed).map((value) => (kind.field === 'real' ? value ** 41 : Math.round(9 * value)));
      const matrix: Entries = {
        rows: n,
        columns: n,
        forEachEntry: (visit) =>
          a.forEach((value, k) => visit(k % n, Math.floor(k / n), value + mirror * a[(k % n) * n + Math.floor(k / n)])),
      };
      const file = readMatrixMarket(writeMatrixMarket(matrix, { ...kind, comments: ['one\ntwo'] }), 'A.mtx');
      expect(file).toMatchObject({ symmetry: kind.symmetry, format: kind.format, comments: ['one', 'two'] });
      expect(byRows(file)).toEqual(byRows(matrix));
    }),
  );
});

test('writes vectors as an array, and nothing that is untrue', () => {
  expect(writeMatrixMarket([Float64Array.of(1, 0.1)])).toEqual(bytesOf('array real general', '2 1\n1\n0.1'));
  const lower = read('coordinate real general', '2 2 1;2 1 0.5');
  expect(writeMatrixMarket(lower, { field: 'pattern' })).toEqual(bytesOf('coordinate pattern general', '2 2 1\n2 1'));
  expect(() => writeMatrixMarket(lower, { symmetry: 'symmetric' })).toThrow(/not symmetric/);
  expect(() => writeMatrixMarket(lower, { field: 'integer' })).toThrow(/not integer/);
  expect(() => writeMatrixMarket([Float64Array.of(NaN)])).toThrow(/NaN/);
});

test('a cut or altered file gives a valid matrix, no larger than the file, or a named error', () => {
  const plain = [
    bytesOf('coordinate real symmetric', '% note\n30 30 3\n1 1 2.5e3\n20 1 -1\n30 30 4'),
    bytesOf('array integer general', '2 2\n10\n20\n30\n40'),
  ];
  const edit = fc.tuple(fc.nat(), fc.constantFrom('', '\n', ' ', '%', '-', '0', '99999999', 'e999', '\0', 'é'));
  const samples = fc.constantFrom(...plain, gzipSync(plain[0], { mtime: 0 }));
  fc.assert(
    fc.property(samples, fc.array(edit, { maxLength: 3 }), fc.nat(200), (sample, edits, length) => {
      const bytes = [...sample];
      for (const [at, text] of edits) bytes.splice(at % bytes.length, 1, ...new TextEncoder().encode(text));
      let file;
      try {
        file = readMatrixMarket(Uint8Array.from(bytes.slice(0, length)), 'A.mtx');
      } catch (error) {
        return void expect(error).toBeInstanceOf(FormatError);
      }
      const { rows, columns, stored } = file;
      expect(stored).toBeLessThan(bytes.length);
      file.forEachEntry((i, j, value) => {
        expect(i >= 0 && i < rows && j >= 0 && j < columns && Number.isFinite(value)).toBe(true);
      });
    }),
    { numRuns: 2000 },
  );
});

test('a constant vector may inflate far beyond a mesh, but not without bound', () => {
  const ones = (rows: number) => zlib.gzipSync(bytesOf('array real general', `${rows} 1\n${'1\n'.repeat(rows)}`));
  const small = ones(200_000);
  expect(100 * small.length).toBeLessThan(400_000);
  expect(readMatrixMarket(small, 'b.mtx.gz').rows).toBe(200_000);
  expect(() => readMatrixMarket(ones(2 ** 25), 'b.mtx.gz')).toThrow(/b.mtx.gz: it inflates to more .* Unpack it/);
});
