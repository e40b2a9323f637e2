import { parseCase, readCaseFile } from '@oseen/dataflow';
import { meshMeasure } from '@oseen/geometry';
import { readMesh } from '@oseen/io';
import { maxDifference, oseen, readJson, readRows, repositoryPath, scratchFolder } from '@oseen/tools/testing';
import { cpSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const stored = (path) => repositoryPath(`apps/cli/test/fixtures/format-1/${path}`);

/** Runs the stored case in a copy of its folder, on top of the stored results. */
async function runIn(folder, ...args) {
  cpSync(stored(''), folder.path(), { recursive: true });
  const { status, stderr } = await oseen('run', folder.path('case.yaml'), '--out', folder.path('results'), ...args)
    .ended;
  expect(status, stderr).toBe(0);
  return stderr;
}

const columnsOf = (path) => {
  const rows = readRows(path);
  const names = Object.keys(rows[0]).filter((name) => !['iterations', 'imbalance'].includes(name));
  return Object.fromEntries(names.map((name) => [name, rows.map((row) => row[name])]));
};

/** The real arrays of a VTK file, each of which is appended raw after its length in bytes. */
function arraysOf(path) {
  const bytes = readFileSync(path);
  const data = bytes.subarray(bytes.indexOf('_', bytes.indexOf('<AppendedData')) + 1);
  const arrays = [...bytes.toString('latin1').matchAll(/"Float64" Name="(\w+)"[^>]* offset="(\d+)"/g)];
  return Object.fromEntries(
    arrays.map(([, name, offset]) => {
      const length = data.readUInt32LE(Number(offset)) / 8;
      return [name, Array.from({ length }, (_, k) => data.readDoubleLE(Number(offset) + 8 * (k + 1)))];
    }),
  );
}

/** Each stored list is there, and agrees to a millionth of its largest entry. A later release may add others. */
function expectSame(found, expected) {
  expect(Object.keys(expected).length).toBeGreaterThan(4);
  for (const [name, values] of Object.entries(expected)) {
    expect(found[name], name).toHaveLength(values.length);
    expect(maxDifference(found[name], values), name).toBeLessThanOrEqual(1e-6 * Math.max(...values.map(Math.abs)));
  }
}

test('a case of version 1 means what it meant, as written and as its summary has it', () => {
  const summarised = readJson(stored('results/summary.json')).case;
  expect(parseCase(readCaseFile(readFileSync(stored('case.yaml')), 'case.yaml').content)).toMatchObject(summarised);
  expect(parseCase(summarised)).toMatchObject(summarised);
});

test('results of version 1 are known as those of their case, which gives them again', async () => {
  using folder = scratchFolder();
  expect(await runIn(folder)).toMatch(/step 1,/);
  expectSame(columnsOf(folder.path('results/series.csv')), columnsOf(stored('results/series.csv')));
  for (const file of ['results/fields/step-000012.vtu', 'results/wall.vtp'])
    expectSame(arraysOf(folder.path(file)), arraysOf(stored(file)));
  const [now, then] = [folder.path, stored].map((path) => readJson(path('results/summary.json')));
  expect(Object.keys(now)).toEqual(expect.arrayContaining(Object.keys(then)));
  expect(now.ffr.fork).toBeCloseTo(then.ffr.fork, 7);
  expect(meshMeasure(readMesh(readFileSync(stored('results/fields/step-000006.vtu')), 'a.vtu'))).toBeCloseTo(2, 12);
});

test('a checkpoint of version 1 goes on as the run that wrote it would have', async () => {
  using folder = scratchFolder();
  expect(await runIn(folder, '--resume', '--set', 'time.end=1')).toMatch(/Resuming after step 12, at t = 0\.6/);
  expectSame(columnsOf(folder.path('results/series.csv')), columnsOf(stored('series-to-1.csv')));
  // The cycle that these means are over began before the checkpoint.
  expectSame(arraysOf(folder.path('results/wall.vtp')), arraysOf(stored('wall-at-1.vtp')));
  expect(readFileSync(folder.path('results/fields.pvd'), 'utf8').match(/step-\d+/g)).toEqual(
    ['06', '12', '18', '20'].map((step) => `step-0000${step}`),
  );
});
