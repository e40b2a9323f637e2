import { readMatrixMarket, writeMatrixMarket } from '@oseen/io';
import { gridMatrix, maxDifference, oseen, relativeResidual, scratchFolder } from '@oseen/tools/testing';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { project } from './cases.js';

const read = (path: string) => readMatrixMarket(readFileSync(path), path);

function column(path: string) {
  const values: number[] = [];
  read(path).forEachEntry((_i, _j, value) => values.push(value));
  return Float64Array.from(values);
}

test('solves the system that a run has dumped', async () => {
  using folder = project();
  expect((await folder.run('out', '--dump-system', '2', '--set', 'time.end=0.1').ended).status).toBe(0);
  const [A, b, ofRun] = ['A', 'b', 'x'].map((part) => folder.path('out', `system-2-${part}.mtx`));
  const X = folder.path('X.mtx');
  const { status, stdout } = await oseen('solve', A, b, '-o', X, '--json', '--method', 'uzawa', '--threads', '1').ended;
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({ converged: true, method: 'uzawa', preconditioner: 'block' });
  expect(read(X).format).toBe('array');
  expect(relativeResidual(read(A), column(b), column(X))).toBeLessThan(1e-8);
  expect(maxDifference(column(X), column(ofRun))).toBeLessThan(1e-4);
});

test('a system without a solution, or a bad file, gets its cause and no output', async () => {
  using folder = scratchFolder();
  const solve = (content: string | Uint8Array) => {
    writeFileSync(folder.path('A.mtx'), content);
    return oseen('solve', folder.path('A.mtx'), '-o', folder.path('X.mtx'), '--json', '--threads', '1').ended;
  };
  const singular = await solve(writeMatrixMarket(gridMatrix({ points: [5], neumann: true }), { gzip: true }));
  expect([singular.status, JSON.parse(singular.stdout)]).toMatchObject([1, { converged: false, cause: 'singular' }]);
  const huge = await solve('%%MatrixMarket matrix coordinate real general\n2000000000 2000000000 1\n1 1 1\n');
  expect(huge).toMatchObject({ status: 2, stderr: expect.stringMatching(/A.mtx: .*rows empty/) });
  expect(existsSync(folder.path('X.mtx'))).toBe(false);
});
