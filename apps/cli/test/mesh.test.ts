import { boundarySurface, pipeMesh, surfaceMeasures } from '@oseen/geometry';
import { readMesh, writeGmsh, writeVtp } from '@oseen/io';
import { oseen, scratchFolder } from '@oseen/tools/testing';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const pipe = pipeMesh({ radius: (z) => 1 - z / 10, length: 3, around: 12, along: 2 });
const { points, triangles, patches } = boundarySurface(pipe);
const vtp = (cells) => writeVtp({ dimension: 3, points, cells, cellType: 'triangle' });

test('a surface is meshed, with the inlet that a file names', async () => {
  using folder = scratchFolder();
  writeFileSync(folder.path('pipe.vtp'), vtp(triangles));
  writeFileSync(
    folder.path('end.vtp'),
    vtp(triangles.filter((_, i) => patches[1].triangles.includes(Math.floor(i / 3)))),
  );
  const options = ['-o', folder.path('out.msh'), '--size', '0.45', '--cap', `inlet=${folder.path('end.vtp')}`];
  const ended = await oseen('mesh', folder.path('pipe.vtp'), ...options).ended;
  expect(ended).toMatchObject({ status: 0, stdout: '', stderr: expect.stringMatching(/Wrote .*tetrahedra/) });
  const bytes = readFileSync(folder.path('out.msh'));
  expect(bytes.toString()).toMatch(/^\$MeshFormat\n4\.1 /);
  const mesh = readMesh(bytes, 'out.msh');
  expect(mesh.boundaries.slice(1).map(({ name, facets }) => [name, surfaceMeasures(mesh, facets).centroid[2]])).toEqual(
    [
      ['inlet', expect.closeTo(3)],
      ['outlet1', expect.closeTo(0)],
    ],
  );
});

test('a defect is bad input, and a mesh is not written over its source', async () => {
  using folder = scratchFolder();
  writeFileSync(
    folder.path('ends.vtp'),
    vtp(triangles.filter((_, i) => !patches[2].triangles.includes(Math.floor(i / 3)))),
  );
  writeFileSync(folder.path('pipe.msh'), writeGmsh(pipe));
  const mesh = (from, to) => oseen('mesh', folder.path(from), '-o', folder.path(to)).ended;
  expect(await mesh('ends.vtp', 'out.msh')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/ends\.vtp: .*several pieces.* at \(/),
  });
  expect(existsSync(folder.path('out.msh'))).toBe(false);
  expect(await mesh('pipe.msh', 'pipe.msh')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/another name/),
  });
});
