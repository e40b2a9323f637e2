import { readRows } from '@oseen/tools/testing';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { project, seriesDifference } from './cases.js';

const CASE = `mesh: { box: { size: [2, 1], cells: [4, 2] } }
equations: stokes
fluid: { density: 1, viscosity: 1 }
boundaries:
  xmin: { type: velocity, value: ['(y*(1 - y))^0.75', 0] }
  xmax: { type: outflow }
  y*: { type: wall }
solver: { tolerance: 1e-10 }
`;

test('a run that stops at its limit says so, resumes to the tolerance, and leaves a mesh that can be used again', async () => {
  using folder = project(`${CASE}adapt: { tolerance: 0.03, maxUnknowns: 200 }\n`);
  const text = (name) => readFileSync(folder.path('out', name), 'latin1');
  const limited = await folder.run('out').ended;
  expect([limited.status, limited.stderr]).toEqual([
    0,
    expect.stringMatching(/Warning: The tolerance of 3% was not met/),
  ]);
  expect(JSON.parse(text('summary.json')).adapt).toMatchObject({ met: false, outcome: 'limit' });

  const { stderr } = await folder.run('out', '--resume', '--set', 'adapt.maxUnknowns=5000').ended;
  expect(stderr).toMatch(/3% is met/);
  expect(stderr).not.toMatch(/Level 1:/);
  const [summary, levels, series] = [
    JSON.parse(text('summary.json')),
    readRows(folder.path('out', 'levels.csv')),
    folder.series('out'),
  ];
  expect(summary).toMatchObject({
    steps: 1,
    unknowns: levels.at(-1).unknowns,
    adapt: { met: true, levels: levels.length },
  });
  expect(series.map((row) => row['pressure:xmin'])).toEqual([levels.at(-1)['pressure:xmin']]);
  expect(text('fields/step-000001.vtu')).toMatch(/<CellData[^]*Name="indicator"/);
  expect(text('report.html')).toMatch(/Estimated error against unknowns/);

  folder.save(CASE.replace(/^mesh.*/, 'mesh: { file: out/adapted.msh }'));
  await folder.run('out', '--overwrite').ended;
  expect(seriesDifference(folder.series('out'), series)).toBeLessThan(1e-8);
  expect(text('adapted.msh')).toMatch(/MeshFormat/);
});
