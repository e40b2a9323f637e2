import { boxMesh, cellCount, vertexCount, type Mesh } from '@oseen/geometry';
import { writeGmsh, writeVtu } from '@oseen/io';
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { scratchFolder, start } from '../testing/index.js';
import type { Benchmark } from './figures.js';

const rows = (count: number, row: (k: number) => string): string =>
  Array.from({ length: count }, (_, k) => row(k)).join('');

function dolfin(mesh: Mesh): string {
  const { points: x, cells: v } = mesh;
  const vertex = (k: number): string =>
    `<vertex index="${k}" x="${x[3 * k]}" y="${x[3 * k + 1]}" z="${x[3 * k + 2]}"/>\n`;
  const cell = (k: number): string => `<tetrahedron index="${k}" ${rows(4, (i) => `v${i}="${v[4 * k + i]}" `)}/>\n`;
  const [vertices, cells] = [vertexCount(mesh), cellCount(mesh)];
  return `<dolfin><mesh celltype="tetrahedron" dim="3">
<vertices size="${vertices}">${rows(vertices, vertex)}</vertices><cells size="${cells}">${rows(cells, cell)}</cells></mesh></dolfin>`;
}

function legacyVtk(mesh: Mesh): string {
  const cells = cellCount(mesh);
  return `# vtk DataFile Version 3.0\nbox\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS ${vertexCount(mesh)} double
${mesh.points.join(' ')}\nCELLS ${cells} ${5 * cells}\n${rows(cells, (k) => `4 ${mesh.cells.subarray(4 * k, 4 * k + 4).join(' ')}\n`)}
CELL_TYPES ${cells}\n${'10\n'.repeat(cells)}`;
}

/** A face of each cell. */
function stl(mesh: Mesh): Uint8Array {
  const bytes = Buffer.alloc(84 + 50 * cellCount(mesh));
  bytes.writeUint32LE(cellCount(mesh), 80);
  for (let cell = 0; cell < cellCount(mesh); cell++) {
    for (let i = 0; i < 9; i++) {
      bytes.writeFloatLE(mesh.points[3 * mesh.cells[4 * cell + Math.floor(i / 3)] + (i % 3)], 96 + 50 * cell + 4 * i);
    }
  }
  return bytes;
}

const WRITERS: Record<string, (mesh: Mesh) => Uint8Array | string> = {
  'Gmsh text': writeGmsh,
  'gzipped VTU': (mesh) => gzipSync(writeVtu({ ...mesh, cellType: 'tetrahedron' }), { level: 1 }),
  'legacy VTK text': legacyVtk,
  'Dolfin XML': dolfin,
  'binary STL': stl,
};

/** Reads a quarter of a million and two million cells in each format, each time in a process of its own. */
export const readers: Benchmark = async function* () {
  using folder = scratchFolder();
  const meshes = [35, 70].map((n) => boxMesh({ size: [1, 1, 1], cells: [n, n, n] }));
  const reader = fileURLToPath(new URL('read-once.ts', import.meta.url));
  for (const [format, write] of Object.entries(WRITERS)) {
    const costs: { seconds: number; mebibytes: number }[] = [];
    for (const mesh of meshes) {
      writeFileSync(folder.path('mesh'), write(mesh));
      const { status, stdout, stderr } = await start(process.execPath, [
        ...process.execArgv,
        reader,
        folder.path('mesh'),
      ]).ended;
      if (status !== 0) throw new Error(stderr);
      costs.push(JSON.parse(stdout) as (typeof costs)[number]);
    }
    const [small, large] = costs;
    yield { label: `${format}, ${cellCount(meshes[1])} cells: CPU seconds`, value: large.seconds };
    yield { label: `${format}: peak MiB, with the file`, value: large.mebibytes };
    yield { label: `${format}: time for eight times the cells`, value: large.seconds / small.seconds, atMost: 12 };
    yield {
      label: `${format}: memory for eight times the cells`,
      value: large.mebibytes / small.mebibytes,
      atMost: 12,
    };
  }
};
