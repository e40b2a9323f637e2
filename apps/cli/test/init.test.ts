import { pipeMesh } from '@oseen/geometry';
import { writeGmsh } from '@oseen/io';
import { oseen, readRows, scratchFolder } from '@oseen/tools/testing';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';

test('init writes a case that runs from another folder, and never overwrites', async () => {
  using folder = scratchFolder();
  for (const name of ['meshes', 'cases']) mkdirSync(folder.path(name));
  const [mesh, file] = [folder.path('meshes', 'a pipe.msh'), folder.path('cases', 'a.yaml')];
  writeFileSync(mesh, writeGmsh(pipeMesh({ length: 0.01, radius: 0.003, around: 12, along: 3 })));
  const { status, stdout } = await oseen('init', mesh, '-o', file).ended;
  const text = readFileSync(file, 'utf8');
  expect([status, stdout.trim()]).toEqual([0, text.trim()]);
  expect(text).toMatch(/file: ..\/meshes\/a pipe.msh\n +# Guess: .*\n +unit: m\n/);
  const [, schema] = /^# yaml-language-server: \$schema=(file:\S+)\n/.exec(text);
  expect(JSON.parse(readFileSync(new URL(schema), 'utf8')).title).toBe('Oseen case');

  await oseen('run', file, '--out', folder.path('out'), '--threads', '1', '--set', 'time.step=0.4').ended;
  expect(readRows(folder.path('out', 'series.csv')).map((row) => row['flow:outlet'])).toEqual([
    expect.closeTo(10.8, 2),
    expect.closeTo(2.16, 2),
  ]);

  writeFileSync(file, 'mine');
  expect(await oseen('init', mesh, '-o', file).ended).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('exists already'),
  });
  expect(readFileSync(file, 'utf8')).toBe('mine');
});
