import { boxMesh, curveBoundaries, pipeMesh } from '@oseen/geometry';
import { readMatrixMarket, readRcrt, readWaveform, writeGmsh } from '@oseen/io';
import { expectRobust } from '@oseen/tools/testing';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { binaryStl, dolfin, gmsh2, gmsh4, legacyVtk, medit, rcrt, squareTriangles, textStl, vtu } from './samples.js';
import { readSound } from './surfaces.js';

const TRIALS = Number(process.env.OSEEN_FUZZ_TRIALS ?? 240);
const wall = { center: [0, 0, 0], axis: [0, 0, 1], radius: 1 };
const geometries = {
  'Gmsh 2.2 text': gmsh2(),
  'Gmsh 2.2 binary': gmsh2('big'),
  'Gmsh 4.1 text': gmsh4(),
  'Gmsh 4.1 binary': gmsh4('little'),
  'Gmsh hexahedra': writeGmsh(boxMesh({ size: [1, 1, 1], cells: [2, 1, 1], pattern: 'tensor' })),
  'Gmsh of second order': writeGmsh(curveBoundaries(pipeMesh({ length: 1, radius: 1, around: 6, along: 2 }), { wall })),
  gzip: gzipSync(gmsh2()),
  Medit: medit,
  Dolfin: dolfin,
  'legacy VTK': legacyVtk,
  'text VTU': vtu(),
  'inline VTU': vtu('binary'),
  'compressed base64 VTU': vtu('base64', true),
  'raw VTU': vtu('raw'),
  'compressed raw VTU': vtu('raw', true),
  'text STL': textStl({ a: squareTriangles, b: squareTriangles.slice(1) }),
  'binary STL': binaryStl(squareTriangles),
};

it.each([
  ...Object.entries(geometries).map(([name, content]) => [name, content, readSound]),
  ['.flow', '4 2\n0 -1.5\n0.3 -2e1\n0.6 -4\n1 -1.5\n', readWaveform],
  ['CSV', 'Title;;\n"Time (s)";Flow [mL/min];Note\n0,0;1.200,5;a\n\n0,5;2,5;"b;c"\n1,0;3,5;\n', readWaveform],
  ['rcrt.dat', rcrt, readRcrt],
  [
    'sparse Matrix Market',
    '%%MatrixMarket matrix coordinate real symmetric\n% a\n3 3 3\n1 1 2.5\n2 1 -1\n3 3 1e0\n',
    readMatrixMarket,
  ],
  ['dense Matrix Market', '%%MatrixMarket matrix array real general\n2 2\n1\n2\n3\n4\n', readMatrixMarket],
])('damaged %s gives a sound result or a named error', (_, content, read) => {
  read(Buffer.from(content), 'a');
  expect(expectRobust(Buffer.from(content), (bytes) => read(bytes, 'a'), TRIALS)).toBeGreaterThan(TRIALS / 5);
});
