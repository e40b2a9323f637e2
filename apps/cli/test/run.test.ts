import { writeGmsh } from '@oseen/io';
import { boxMesh } from '@oseen/geometry';
import { OSEEN, oseen, readJson, readRows, start } from '@oseen/tools/testing';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CHANNEL, project, seriesDifference } from './cases.js';

test('a run writes its series, summary, fields and report, and nothing to standard output', async () => {
  using folder = project();
  expect(await folder.run('out', '--set', 'output.every=4').ended).toMatchObject({ status: 0, stdout: '' });
  const rows = folder.series('out');
  expect(rows.map(({ t }) => t)).toEqual([0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5]);
  for (const row of rows) {
    expect(row['flow:xmin']).toBeCloseTo(-5 * Math.sin(3 * row.t), 13);
    expect(row['flow:xmax']).toBeCloseTo(5 * Math.sin(3 * row.t), 7);
  }
  expect(readJson(folder.path('out', 'summary.json'))).toMatchObject({
    cells: 72,
    unknowns: 2 * 19 * 9 + 50,
    steps: 10,
    threads: 1,
    case: { boundaries: { xmax: { backflow: 0.5 } } },
  });
  const collection = readFileSync(folder.path('out', 'fields.pvd'), 'utf8');
  expect([...collection.matchAll(/timestep="([^"]+)"/g)].map((match) => match[1])).toEqual(['0.2', '0.4', '0.5']);
  expect(readFileSync(folder.path('out', 'report.html'), 'utf8')).toMatch(/Boundaries, over the run/);
});

const square = (
  cells,
) => `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 2 0 0\n$EndNodes
$Elements\n2\n7 2 2 1 1 1 2 3\n8 2 2 1 1 ${cells}\n$EndElements\n`;
const onFile = (text) => text.replace(/mesh: .*/, 'mesh: { file: a.msh }');

test.each([
  [
    'an unknown key',
    CHANNEL.replace('viscosity', 'viscosty'),
    [],
    /case\.yaml, line 3: fluid\.viscosty: .*"viscosity"/,
  ],
  [
    'an absent boundary',
    CHANNEL.replace('xmax', 'outlet'),
    [],
    /line 7: .*no boundary "outlet".*xmin, xmax, ymin, ymax/,
  ],
  ['bare facets', CHANNEL.replace('y*', 'ymin'), [], /9 facets of "ymax" .* have no condition/],
  ['a bad override', CHANNEL, ['--set', 'time.step=0'], /with --set: time\.step: This must be above 0/],
  ['a bad flag', CHANNEL, ['--threads', '0'], /whole number/],
  ['broken YAML', `${CHANNEL}output: { every: 3\n`, [], /line 1\d: this is not valid YAML/],
  ['a missing mesh', onFile(CHANNEL), [], /line 2: mesh\.file: Cannot read "a\.msh": there is no such file/],
  ['a truncated mesh', onFile(CHANNEL), [], /a\.msh, line \d+/, square('2 4 3').slice(0, -25)],
  ['a degenerate cell', onFile(CHANNEL), [], /a\.msh: .*8/, square('1 2 4')],
])('%s exits 2 with its cause, and writes nothing', async (_, text, args, message, mesh) => {
  using folder = project(text);
  if (mesh) writeFileSync(folder.path('a.msh'), mesh);
  const { status, stderr } = await folder.run('out', ...args).ended;
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/\n\s+at /);
  expect([status, existsSync(folder.path('out'))]).toEqual([2, false]);
});

test('inspect gives counts and measures, and says that it reoriented a cell', async () => {
  using folder = project();
  writeFileSync(folder.path('box.msh'), writeGmsh(boxMesh({ size: [2, 1, 3], cells: [2, 2, 2] })));
  const box = JSON.parse((await oseen('inspect', folder.path('box.msh'), '--json').ended).stdout);
  expect(box).toMatchObject({ dimension: 3, vertices: 27, cells: 48, measure: expect.closeTo(6, 12) });
  expect(box.boundaries[0]).toEqual({ name: 'xmin', id: 1, facets: 8, measure: expect.closeTo(3, 12) });
  writeFileSync(folder.path('a.msh'), square('2 3 4'));
  const { stdout, stderr } = await oseen('inspect', folder.path('a.msh')).ended;
  expect([stdout, stderr]).toEqual([
    expect.stringMatching(/area +1\n[^]*untagged +4/),
    expect.stringMatching(/reoriented/i),
  ]);
});

test.each([
  [
    'grows without bound',
    [
      'fluid.viscosity=1e-5',
      'discretization.stabilization=none',
      'boundaries.xmax.backflow=0',
      'boundaries.xmin.meanVelocity=50*sin(3*t)',
      'time.end=20',
    ],
    /blown up.*Try a smaller time\.step/,
  ],
  ['meets NaN', ['boundaries.xmin.meanVelocity=sqrt(0.22 - t)'], /t = 0\.25\. boundaries\.xmin\.meanVelocity is NaN/],
])('a run that %s exits 1, says when, and keeps its steps', async (_, sets, message) => {
  using folder = project();
  const { status, stderr } = await folder.run('out', ...sets.flatMap((set) => ['--set', set])).ended;
  expect(stderr).toMatch(message);
  const failedAt = Number(/failed at t = (\d+\.?\d*)/.exec(stderr)[1]);
  expect([status, folder.series('out').at(-1).t]).toEqual([1, expect.closeTo(failedAt - 0.05, 9)]);
  expect(readJson(folder.path('out', 'summary.json')).status).toBe('failed');
});

test("another case's results are replaced only when asked, and other files never", async () => {
  using folder = project();
  await folder.run('out').ended;
  writeFileSync(folder.path('out', 'notes.txt'), 'mine');
  const before = folder.series('out');
  const refused = await folder.run('out', '--set', 'time.end=0.1').ended;
  expect(refused).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/another case \(it differs in time\.end\)/),
  });
  expect(folder.series('out')).toEqual(before);
  expect((await folder.run('out').ended).status).toBe(0);
  expect((await folder.run('out', '--set', 'time.end=0.1', '--overwrite').ended).status).toBe(0);
  expect([folder.series('out').length, readFileSync(folder.path('out', 'notes.txt'), 'utf8')]).toEqual([2, 'mine']);
});

test('a sweep runs every combination on one graph, each as if alone', async () => {
  using folder = project();
  const vary = ['--vary', 'fluid.viscosity=0.02,8 cP', '--vary', 'time.step=0.05,0.1'];
  const { status, stderr } = await oseen(...folder.argsFor('sweep', 'all'), ...vary).ended;
  expect([status, stderr.match(/kept: .*Galerkin terms/g).length]).toEqual([0, 3]);
  await folder.run('one', '--set', 'fluid.viscosity=0.08', '--set', 'time.step=0.1').ended;
  expect(seriesDifference(folder.series('all/4'), folder.series('one'))).toBeLessThan(1e-7);
  const table = readRows(folder.path('all', 'sweep.csv'));
  expect(table.map((row) => row['time.step'])).toEqual([0.05, 0.1, 0.05, 0.1]);
  expect(table[3]['pressure:xmin']).toBe(folder.series('all/4').at(-1)['pressure:xmin']);
});

test('--watch applies saved edits, says what it kept, and survives a bad one', async () => {
  const endless = CHANNEL.replace('end: 0.5', 'end: 1e5');
  using folder = project(endless);
  const { child, says, ended } = folder.run('out', '--watch');
  try {
    await says(/step 1,/);
    folder.save(endless.replace('0.04', '-1'));
    await says(/not taken.*line 3: fluid\.viscosity/);
    folder.save(`${endless.replace('0.04', '0.1')}output: { probes: { a: [1, 0.5] } }\n`);
    await says(/carrying on[^]*kept: .*mesh.*Galerkin terms.*\n +refreshed: .*system.*\n +redone: .*probes/);
    const rows = folder.series('out');
    expect([rows[0]['probe:a:p'], rows[1].t]).toEqual([NaN, 0.1]);
    folder.save(CHANNEL);
    await says(/starting from the beginning[^]*Watching/);
  } finally {
    child.kill('SIGINT');
  }
  expect([(await ended).status, folder.series('out').length]).toEqual([0, 10]);
});

test('without MPI, --mpi says what to install', async () => {
  using folder = project();
  const env = { OSEEN_MPI_LIBRARY: folder.path('libmpi.so') };
  const { status, stderr } = await start(process.execPath, [OSEEN, ...folder.argsFor('run', 'out'), '--mpi'], env)
    .ended;
  expect([status, stderr]).toEqual([
    2,
    expect.stringMatching(/^No MPI library.*apt install openmpi-bin.*\n$|npm install koffi/),
  ]);
});
