import { boxMesh, cellCount, isSurface, mapPoints, meshMeasure, surfaceMeasures, topology } from '@oseen/geometry';
import { readGeometry, readMesh, readRcrt, readSurface, readXmlSettings, writeGmsh } from '@oseen/io';
import { seededRandom } from '@oseen/tools/testing';
import { deflateSync, gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { binaryStl, dolfin, encode, legacyVtk, rcrt, squareTriangles, textStl, vtu } from './samples.js';
import { measureSurface } from './surfaces.js';

const stl = textStl({ lid: squareTriangles });
const ascii = vtu().toString();
const legacy = (type, points, cells) => {
  const lists = `${cells.length} ${cells.flat().length + cells.length}\n${cells.map((own) => [own.length, ...own].join(' ')).join('\n')}`;
  const body = type
    ? `CELLS ${lists}\nCELL_TYPES ${cells.length}\n${`${type}\n`.repeat(cells.length)}`
    : `POLYGONS ${lists}\n`;
  return encode(
    `# vtk DataFile Version 2.0\nx\nASCII\nDATASET ${type ? 'UNSTRUCTURED_GRID' : 'POLYDATA'}\nPOINTS ${points.length} double\n${points.flat().join(' ')}\n${body}`,
  );
};

describe('a tagged square', () => {
  it.each([
    ['Dolfin XML', encode(dolfin)],
    ['legacy VTK', encode(legacyVtk)],
    ['legacy VTK with CRLF in UTF-16', Buffer.from(`\ufeff${legacyVtk.replaceAll('\n', '\r\n')}`, 'utf16le')],
    ['VTU in UTF-16', Buffer.from(`\ufeff${vtu('base64', true)}`, 'utf16le')],
    ['gzipped VTU', gzipSync(vtu('raw', true))],
    ...['ascii', 'binary', 'base64', 'raw'].flatMap((way) =>
      [false, true].map((zlib) => [`${way} VTU, zlib ${zlib}`, vtu(way, zlib)]),
    ),
  ])('reads from %s, whatever it is called', (_, bytes) => {
    const mesh = readGeometry(bytes, 'a.stl');
    expect([mesh.dimension, cellCount(mesh), meshMeasure(mesh)]).toEqual([2, 2, 1]);
    expect(mesh.boundaries.map(({ name, facets }) => [name, ...surfaceMeasures(mesh, facets).centroid])).toEqual([
      ['5', 0.5, 0],
      ['6', 1, 0.5],
    ]);
    expect(mesh.regions).toEqual([{ id: 9, name: '9', cells: Int32Array.of(0, 1) }]);
  });
});

describe('surfaces', () => {
  const uncounted = binaryStl(squareTriangles).fill(0, 80, 84);
  it.each([
    ['text', encode(stl)],
    ['capitals, with a negative zero', encode(stl.toUpperCase().replace('VERTEX 0', 'VERTEX -0.0'))],
    ['text with decimal commas', encode(stl.replaceAll('vertex 1 ', 'vertex 0,1e1 '))],
    ['binary', binaryStl(squareTriangles)],
    ['binary with no count', uncounted],
    ['binary with a line end after it', Buffer.concat([binaryStl(squareTriangles), encode('\n')])],
  ])('read from STL in %s, with equal corners welded', (_, bytes) => {
    const surface = readGeometry(bytes, 'a.msh');
    expect(isSurface(surface)).toBe(true);
    expect([surface.points.length, [...surface.triangles], surface.patches]).toEqual([12, [0, 1, 2, 0, 2, 3], []]);
  });

  it('have a patch for each solid', () => {
    const { patches } = readSurface(
      encode(textStl({ inlet: [squareTriangles[0]], '"a wall"': [squareTriangles[1]] })),
      'a',
    );
    expect(patches.map(({ id, name, triangles }) => [id, name, ...triangles])).toEqual([
      [1, 'inlet', 0],
      [2, 'a wall', 1],
    ]);
  });

  it('keep the area and the side of polygons that are not convex', () => {
    const random = seededRandom(2);
    for (let count = 4; count < 40; count++) {
      const star = Array.from({ length: count }, (_, k) => [(2 * Math.PI * k) / count, 0.1 + random()]);
      const area = star.reduce((sum, [, r], k) => sum + (r * star[(k + 1) % count][1] * Math.sin(star[1][0])) / 2, 0);
      const points = star.map(([angle, r]) => [3, r * Math.cos(angle), r * Math.sin(angle)]);
      const surface = readSurface(legacy(0, points, [[...points.keys()]]), 'a');
      expect(measureSurface(surface)).toEqual({ area: expect.closeTo(area, 12), volume: expect.closeTo(area, 12) });
    }
  });
});

describe('quadrilaterals and hexahedra', () => {
  it.each([[[3, 2]], [[2, 3, 2]]])('are kept if that is asked for, and else split: %j', (cells) => {
    const box = mapPoints(boxMesh({ size: cells, cells, pattern: 'tensor' }), ([x, y, ...z]) => [x + y / 2, y, ...z]);
    expect(readMesh(writeGmsh(box), 'a', { keepShape: true })).toMatchObject({ ...box, regions: [{}] });
    const split = readMesh(writeGmsh(box), 'a');
    const sides = (mesh) => mesh.boundaries.map(({ facets }) => surfaceMeasures(mesh, facets).measure.toFixed(10));
    expect([split.shape, sides(split)]).toEqual([cells.length === 2 ? 'triangle' : 'tetrahedron', sides(box)]);
  });

  it('conform after the split, however the vertices are numbered', () => {
    const box = boxMesh({ size: [1, 1, 1], cells: [3, 3, 3], pattern: 'tensor' });
    const random = seededRandom(5);
    for (let trial = 0; trial < 10; trial++) {
      const keys = Array.from({ length: 64 }, random);
      const order = [...keys.keys()].sort((a, b) => keys[a] - keys[b]);
      const points = order.map((vertex) => [...box.points.subarray(3 * vertex, 3 * vertex + 3)]);
      const cells = Array.from({ length: 27 }, (_, k) =>
        [...box.cells.subarray(8 * k, 8 * k + 8)].map((v) => order.indexOf(v)),
      );
      const mesh = readMesh(legacy(12, points, cells), 'a');
      expect([meshMeasure(mesh), topology(mesh).exteriorFacets.length]).toEqual([expect.closeTo(1, 12), 6 * 9 * 2]);
    }
  });
});

describe('bad files', () => {
  it.each([
    [stl.replace('vertex 1 0 0', 'vertex 1,5 0.5 0'), /line 5: expected a finite number in a solid, but found "1,5"/],
    [stl.replace('endsolid lid', ''), /truncated: it ends within a solid/],
    [stl.replace(' endloop', 'vertex 2 2 2'), /line 7: expected "endloop"/],
    [binaryStl(squareTriangles).subarray(0, 150), /byte 80: 2 triangles are announced, but it holds 1/],
    [binaryStl([[[0, 0, NaN], ...squareTriangles[0].slice(1)]]), /byte 104: a coordinate is not a finite number/],
    [
      ascii.replace('NumberOfPoints="4"', 'NumberOfPoints="4e12"'),
      /line 3: the array "Points" has 12 values, not 12000000000000/,
    ],
    [ascii.replace('0 2 3 0', '0 2 4 0'), /line 4: cell 1 uses point 4, but there are 4 points/],
    [ascii.replace('3 6 8', '6 3 8'), /offset of cell 1 is out of order/],
    [ascii.replace('5 5 3', '5 42 3'), /VTK cell type 42 is not supported/],
    [ascii.replace('</Cells>', ''), /line 10: <\/Piece> stands where <\/Cells> should/],
    [ascii.replace('"UnstructuredGrid"', '"PUnstructuredGrid"'), /"PUnstructuredGrid" are not supported. In ParaView/],
    [vtu('binary', true).toString().replace('ZLib', 'LZMA'), /vtkLZMADataCompressor is not supported/],
    [vtu('raw', true).subarray(0, -40), /truncated: it ends within the array "CellEntityIds"/],
    [`<VTKFile>${'<a>'.repeat(1e4)}`, /nested more than 100 deep/],
    [legacyVtk.replace('CELLS 4 14', 'CELLS 3 14'), /line 7: 3 cells in 14 numbers are announced/],
    [legacyVtk.replace('UNSTRUCTURED_GRID', 'STRUCTURED_POINTS'), /line 4: .*"STRUCTURED_POINTS" are not supported/],
    [legacyVtk.slice(0, legacyVtk.indexOf('CELL_TYPES')), /CELL_TYPES is missing/],
    [dolfin.replace('size="4"', 'size="5"'), /line 9: 5 vertices are announced, but 4 follow/],
    [dolfin.replace('v2="3"', 'v2="4"'), /line 12: element 1 uses node 4, which is not defined/],
    [dolfin.replace(' x="1"', ' x=""'), /line 6: x="" in <vertex> is not a number/],
  ])('are refused with their place and cause: %#', (content, message) => {
    expect(() => readGeometry(Buffer.from(content), 'a')).toThrow(message);
  });

  it('cannot change a compressed number unnoticed', () => {
    const bytes = vtu('raw', true);
    const start = bytes.indexOf('\n_') + 2 + 16;
    for (let at = start + 2; at < start + bytes.readUint32LE(start - 4) - 5; at++) {
      expect(() => readMesh(Buffer.from(bytes).fill(bytes[at] ^ 4, at, at + 1), 'a')).toThrow(/"Points" is damaged/);
    }
  });

  it('cannot inflate an array past the limit', () => {
    const block = deflateSync(Buffer.alloc(1_200_000));
    const header = Buffer.from(Uint32Array.of(1, 1_200_000, 0, block.length).buffer);
    const text = vtu('binary', true).toString().replace('NumberOfPoints="4"', 'NumberOfPoints="100000"');
    const bomb = text.replace(/(?<="binary">\n).*/, header.toString('base64') + block.toString('base64'));
    expect(() => readMesh(encode(bomb), 'a')).toThrow(/inflates to more than 100 times its size/);
  });
});

describe('settings of other programs', () => {
  it('rcrt.dat reads with and without names', () => {
    expect(readRcrt(encode(rcrt), 'a')).toEqual([
      { proximal: 121, capacitance: 1.5e-5, distal: 1212, times: [0, 1], pressures: [0, 0] },
      { name: 'left iliac', proximal: 90, capacitance: 8e-4, distal: 1200, times: [0, 0.8], pressures: [10, 30] },
    ]);
    expect(() => readRcrt(encode(rcrt.replace('1212\n', '')), 'a')).toThrow(
      /line 5: expected the line to end after the distal resistance/,
    );
    expect(() => readRcrt(encode(rcrt.slice(0, -7)), 'a')).toThrow(/truncated: it ends within outlet 2/);
  });

  it('XML reads in the code page that it declares', () => {
    const bytes = Buffer.from('<?xml version="1.0" encoding="windows-1251"?><a>\xe0\xee\xf0\xf2\xe0</a>', 'latin1');
    expect(readXmlSettings(bytes, 'a').text).toBe('аорта');
  });

  it('XML reads with its text, attributes and lines', () => {
    const { children } = readXmlSettings(encode('<a>\n<!-- <c> -->\n<b n="&#233; &gt;"> x &amp; y </b></a>'), 'a');
    expect(children).toMatchObject([{ name: 'b', attributes: new Map([['n', 'é >']]), text: 'x & y', line: 3 }]);
  });
});
