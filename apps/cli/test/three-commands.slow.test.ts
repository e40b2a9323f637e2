import { hasShared, oseen, readRows, scratchFolder, sharedPath } from '@oseen/tools/testing';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

test.skipIf(!hasShared)('three commands lead from a carotid surface to a report with wall shear', async () => {
  using folder = scratchFolder();
  const [mesh, file, out] = ['carotid.msh', 'carotid.yaml', 'out'].map((name) => folder.path(name));
  for (const command of [
    ['mesh', sharedPath('data/vessels/carotid-bifurcation/carotid.stl'), '-o', mesh, '--size', '0.0015'],
    ['init', mesh, '-o', file],
    ['run', file, '--out', out, '--threads', '1', '--set', 'time.step=0.1'],
  ]) {
    const { status, stderr } = await oseen(...command).ended;
    expect(status, stderr).toBe(0);
  }
  // 20 cm/s through outlets that are 2.67 and 2.5 mm wide is 2.1 mL/s.
  const outflows = readRows(folder.path('out', 'series.csv')).map((row) => row['flow:outlet1'] + row['flow:outlet2']);
  expect(outflows.reduce((a, b) => a + b) / outflows.length / 2.1).toBeCloseTo(1, 1);
  expect(readFileSync(folder.path('out', 'wall.vtp'), 'latin1')).toMatch(/Name="TAWSS"/);
  expect(readFileSync(folder.path('out', 'report.html'), 'utf8')).toMatch(/wall shear/i);
});
