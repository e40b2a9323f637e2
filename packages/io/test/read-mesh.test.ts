import { boxMesh, curveBoundaries, pipeMesh } from '@oseen/geometry';
import { FormatError, readMesh, writeGmsh } from '@oseen/io';
import { maxDifference } from '@oseen/tools/testing';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { encode, gmsh2, gmsh4, medit } from './samples.js';

const text2 = gmsh2().toString();
const text4 = gmsh4().toString();
const read = (text, onNotice) => readMesh(encode(text), 'a.msh', { onNotice });
const gmshFiles = Object.entries({
  '2.2 text': gmsh2(),
  '2.2 little-endian': gmsh2('little'),
  '2.2 big-endian': gmsh2('big'),
  '4.1 text': gmsh4(),
  '4.1 little-endian': gmsh4('little'),
  '4.1 big-endian': gmsh4('big'),
  '4.1 with 32-bit sizes': gmsh4('big', 4),
  gzipped: gzipSync(gmsh4('little')),
});
const square = (bottom, fluid) => ({
  shape: 'triangle',
  dimension: 2,
  points: Float64Array.of(0, 0, 1, 0, 1, 1, 0, 1),
  cells: Int32Array.of(0, 1, 2, 0, 2, 3),
  boundaries: [
    { id: 5, name: bottom, facets: Int32Array.of(2) },
    { id: 6, name: '6', facets: Int32Array.of(0) },
  ],
  regions: [{ id: 9, name: fluid, cells: Int32Array.of(0, 1) }],
});

describe('readMesh', () => {
  it.each([
    ...gmshFiles,
    ['with a mark and CRLF', encode(`\ufeff${text2.replaceAll('\n', '\r\n')}`)],
    ['in UTF-16', Buffer.from(`\ufeff${text4}`, 'utf16le')],
    ['with other sections', encode(`${text4}$Comments\n$Nodes\n$EndComments`)],
  ])('reads Gmsh %s', (_, bytes) => {
    expect(readMesh(bytes, 'a')).toEqual(square('bottom wall', 'fluid'));
  });

  it('reads Medit', () => {
    expect(read(medit)).toEqual(square('5', '9'));
  });

  it('warns of a Medit file that may have lost its end', () => {
    const notices = [];
    read(medit.replace('\nEnd\n', ''), (message) => notices.push(message));
    expect(notices).toEqual([expect.stringMatching(/^a.msh: .*truncated/)]);
  });

  it('merges a cell that Gmsh 2.2 repeats for a second group', () => {
    const mesh = read(text2.replace('$Elements\n4', '$Elements\n5').replace('\n4 2 2', '\n7 2 2 8 1 10 20 30\n4 2 2'));
    expect([...mesh.cells]).toEqual([0, 1, 2, 0, 2, 3]);
    expect(mesh.regions.map(({ id, cells }) => [id, ...cells].join())).toEqual(['8,0', '9,0,1']);
  });

  it('turns a mesh in the xz plane into 2D, and says so', () => {
    const notices = [];
    const mesh = read(text2.replace(/^(\d0 \d) (\d) 0$/gm, '$1 3 $2'), (message) => notices.push(message));
    expect(mesh).toEqual(square('bottom wall', 'fluid'));
    expect(notices).toEqual([expect.stringContaining('xz plane')]);
  });

  it.each([
    ['', /a.msh: it is empty/],
    ['a vessel', /not in a known mesh format/],
    [text4.replace('4.1', '4'), /line 2: Gmsh format 4 is not supported/],
    [text2.replace('20 1 0 0', '20 1,5 0 0'), /line 12: expected a finite number in \$Nodes, but found "1,5"/],
    [text2.replace('20 1 0 0', '20 nan 0 0'), /line 12: .*"nan"/],
    [text2.replace('20 1 0 0', '10 1 0 0'), /line 12: node 10 is defined twice/],
    [text2.replace('$Nodes\n4', '$Nodes\n4000000000000'), /line 10: 4000000000000 nodes are announced/],
    [text2.replace('$Elements\n4', '$Elements\n3'), /line 21: expected \$EndElements/],
    [text2.replace('10 30 40', '10 30 41'), /line 21: element 4 uses node 41/],
    [text2.replace('4 2 2 9 1 10', '4 20 2 9 1 20 20 20 20 20 20 10'), /line 21: 9-node triangles are not supported/],
    [text2.replace('4 2 2 9', '4 140 2 9'), /element type 140/],
    [text2.replace('30 1 1 0', '30 1 1 1'), /surface in space/],
    [text2.replace('10 30 40', '10 30 30'), /a.msh: Degenerate cell 4 at/],
    [text2.replace('10 30 40', '10 20 30'), /a.msh: Duplicate cell: cell 4/],
    [text2.slice(0, -20), /truncated: it ends within \$Elements/],
    [medit.replace('Triangles 2', 'Triangles 1'), /line 13: expected no more entries/],
    [medit.replace('End', 'TrianglesP3 0'), /TrianglesP3 are not supported/],
  ])('refuses bad file %#', (text, message) => {
    expect(() => read(text)).toThrow(message);
  });

  it('gives the byte offset in a binary file', () => {
    expect(() => readMesh(gmsh4('little').subarray(0, 550), 'a')).toThrow(/a, byte \d+: .*truncated/);
  });

  it('stops inflating at the limit', () => {
    const bomb = Buffer.concat(Array(8).fill(gzipSync(Buffer.alloc(2 ** 20))));
    expect(() => readMesh(bomb, 'a.gz')).toThrow(/a.gz: it inflates to more than 100 times/);
  });

  it('notices a wrong digit inside a gzip file', () => {
    const packed = gzipSync(text2, { level: 0 });
    packed.write('20 2', packed.indexOf('20 1 0 0'));
    expect(() => readMesh(packed, 'a')).toThrow(/gzip data is cut short or damaged/);
  });

  it.each(gmshFiles)('refuses Gmsh %s wherever it is cut', (_, bytes) => {
    for (let length = 0; length < bytes.length - 1; length++) {
      expect(() => readMesh(bytes.subarray(0, length), 'a')).toThrow(FormatError);
    }
  });
});

describe('writeGmsh', () => {
  it.each([[[3, 2]], [[2, 3, 2]]])('keeps a box of %j with overlapping groups', (cells) => {
    const box = boxMesh({ size: cells.map(Math.sqrt), cells });
    const [xmin, xmax] = box.boundaries;
    const ends = { id: 20, name: 'entrée et sortie', facets: Int32Array.of(...xmin.facets, ...xmax.facets).sort() };
    const mesh = {
      ...box,
      boundaries: [...box.boundaries, ends],
      regions: [{ id: 1, name: '1', cells: Int32Array.of(0, 1) }],
    };
    const back = readMesh(writeGmsh(mesh), 'a');
    expect({ ...back, regions: back.regions.slice(0, 1) }).toEqual(mesh);
    expect(back.regions[1].name).toBe('domain');
  });

  it('keeps curved cells', () => {
    const pipe = pipeMesh({ length: 1, radius: 1, around: 12, along: 2 });
    const mesh = curveBoundaries(pipe, { wall: { center: [0, 0, 0], axis: [0, 0, 1], radius: 1 } });
    const { curved } = readMesh(writeGmsh(mesh), 'a');
    expect(curved.cells).toEqual(mesh.curved.cells);
    expect(maxDifference(curved.midpoints, mesh.curved.midpoints)).toBe(0);
  });
});
