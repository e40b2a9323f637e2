import { csvLine, decodeText, writePvd, writeVtu } from '@oseen/io';
import fc from 'fast-check';
import { expect, it } from 'vitest';

const text = 'débit 1\n2\n';

it.each([
  ['a mark', Buffer.from(`\ufeff${text}`)],
  ['CRLF', Buffer.from(text.replaceAll('\n', '\r\n'))],
  ['CR', Buffer.from(text.replaceAll('\n', '\r'))],
  ['UTF-16LE', Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['UTF-16BE', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
  ['UTF-16 and no mark', Buffer.from(text, 'utf16le')],
])('decodeText reads a file with %s', (_, bytes) => {
  expect(decodeText(bytes, { onNotice: expect.unreachable })).toBe(text);
});

it('decodeText says when it guesses a code page', () => {
  const notices = [];
  expect(decodeText(Buffer.from(text, 'latin1'), { onNotice: (message) => notices.push(message) })).toBe(text);
  expect(notices).toEqual([expect.stringContaining('Windows-1252')]);
});

it('csvLine keeps numbers exact and text as text', () => {
  fc.assert(fc.property(fc.double({ noNaN: true }), (x) => Number(csvLine([x])) === x));
  expect(csvLine(['t', 'a,"b"', 'c\nd', '=1+1', -2])).toBe(`t,"a,""b""","c\nd","'=1+1",-2\n`);
});

it('writePvd lists times in full and escapes names', () => {
  const pvd = decodeText(writePvd([{ time: 0.1 + 0.2, file: 'a&"b.vtu' }]));
  expect(pvd).toContain('timestep="0.30000000000000004" part="0" file="a&#38;&#34;b.vtu"');
});

it('writeVtu pads plane vectors, and refuses an array of the wrong length', () => {
  const grid = { dimension: 2, points: [0, 0, 1, 0, 0, 1], cells: [0, 1, 2], cellType: 'triangle' };
  const file = Buffer.from(writeVtu({ ...grid, pointData: { u: { components: 2, values: [1, 2, 3, 4, 5, 6] } } }));
  const offset = Number(/Name="u" NumberOfComponents="3".*?offset="(\d+)"/.exec(file.toString('latin1'))[1]);
  const start = file.indexOf('\n_') + 2 + offset;
  expect(file.readBigUInt64LE(start)).toBe(72n);
  expect(Array.from({ length: 9 }, (_, i) => file.readDoubleLE(start + 8 + 8 * i))).toEqual([
    1, 2, 0, 3, 4, 0, 5, 6, 0,
  ]);
  expect(() => writeVtu({ ...grid, pointData: { p: { components: 1, values: [1] } } })).toThrow(/"p" has 1 values/);
});
