import { repositoryPath, start } from '@oseen/tools/testing';
import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { project } from './cases.js';

const PYTHON = '/usr/bin/python3';
const hasReaders = spawnSync(PYTHON, ['-c', 'import meshio, vtk']).status === 0;

test.skipIf(!hasReaders).each([
  [2, 'triangle6'],
  [3, 'tetra10'],
])("VTK and meshio find Poiseuille's values in %iD results", async (dimension, cells) => {
  const given = { type: 'velocity', value: ['6*y*(1-y)', 0, 0].slice(0, dimension) };
  using folder = project(
    JSON.stringify({
      mesh: { box: { size: [3, 1, 1].slice(0, dimension), cells: [4, 3, 2].slice(0, dimension) } },
      fluid: { density: 1, viscosity: 1 },
      time: { step: 1, end: 25 },
      boundaries: { xmin: given, '[yz]*': given, xmax: { type: 'outflow' } },
      solver: { tolerance: 1e-11 },
    }),
  );
  await folder.run('out').ended;
  const { stdout } = await start(PYTHON, [repositoryPath('apps/cli/test/read-results.py'), folder.path('out')]).ended;
  expect(JSON.parse(stdout)).toEqual({ cells, vtk: expect.closeTo(0, 7), meshio: expect.closeTo(0, 7) });
});
