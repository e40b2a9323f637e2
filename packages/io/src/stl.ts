import type { NoticeListener } from '@oseen/geometry';
import { encodeText } from './decoding/bytes.js';
import { elementKind } from './mesh/element-kinds.js';
import type { Elements } from './mesh/element-list.js';
import { MeshCollector } from './mesh/mesh-collector.js';
import { NumberList } from './decoding/number-list.js';
import { Scanner } from './decoding/scanner.js';

const HEADER_BYTES = 84;
const TRIANGLE_BYTES = 50;
const TRIANGLE = elementKind('triangles', 3);

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
const announced = (bytes: Uint8Array): number => viewOf(bytes).getUint32(HEADER_BYTES - 4, true);

/** Binary STL has no mark, and its title may start with "solid" too. Its length gives it away. */
export const isBinaryStl = (bytes: Uint8Array): boolean =>
  bytes.length >= HEADER_BYTES && bytes.length === HEADER_BYTES + TRIANGLE_BYTES * announced(bytes);

/** Whether a file of the wrong length starts like a binary STL: with a triangle whose normal has length 1 or 0. */
export function resemblesBinaryStl(bytes: Uint8Array): boolean {
  if (bytes.length < HEADER_BYTES + TRIANGLE_BYTES || bytes[HEADER_BYTES - 1] > 0) return false;
  const length = Math.hypot(...[0, 4, 8].map((k) => viewOf(bytes).getFloat32(HEADER_BYTES + k, true)));
  return length === 0 || Math.abs(length - 1) < 1e-3;
}

export const isTextStl = (head: string): boolean => /^\s*solid/i.test(head);

/** Each solid ends before triangle `end`. If there are several, they become patches. */
function collect(scanner: Scanner, corners: Float64Array, solids: readonly { name: string; end: number }[]): Elements {
  const collector = new MeshCollector(scanner, 0);
  const nodes = collector.addNodes(corners, { welded: true });
  const ids = new Map<string | number, number>();
  let triangle = 0;
  solids.forEach(({ name, end }, k) => {
    const id = ids.get(name || k) ?? ids.size + 1;
    ids.set(name || k, id);
    collector.nameGroup(2, id, name);
    const groups = solids.length > 1 ? [id] : [];
    for (; triangle < end; triangle++) {
      collector.addElement(TRIANGLE, triangle + 1, nodes.subarray(3 * triangle, 3 * triangle + 3), groups);
    }
  });
  return collector.finish({ isSurface: true });
}

export function readBinaryStl(bytes: Uint8Array, file: string, onNotice: NoticeListener): Elements {
  const scanner = new Scanner(bytes, file, { binary: true });
  const room = (bytes.length - HEADER_BYTES) / TRIANGLE_BYTES;
  // Programs that write as they go leave the count at zero.
  const count = announced(bytes) || (Number.isInteger(room) ? room : 0);
  if (count !== Math.floor(room)) {
    const problem = `${count} triangles are announced, but it holds ${Math.floor(room)}: it is truncated or damaged`;
    scanner.fail(problem, 'Copy or export it again', HEADER_BYTES - 4);
  }
  if (count !== announced(bytes)) onNotice(`No triangles are announced, but ${count} follow. They were read.`);
  const view = viewOf(bytes);
  const corners = new Float64Array(9 * count).map((_, i) => {
    const offset = HEADER_BYTES + TRIANGLE_BYTES * Math.floor(i / 9) + 12 + 4 * (i % 9);
    const x = view.getFloat32(offset, true);
    return Number.isFinite(x) ? x : scanner.fail('a coordinate is not a finite number', undefined, offset);
  });
  return collect(scanner, corners, [{ name: '', end: count }]);
}

/** Reads text STL (3D Systems, StereoLithography Interface Specification, 1989). Normals are passed over. */
export function readTextStl(text: string, file: string, onNotice: NoticeListener): Elements {
  // Some CAD programs write numbers as their user's language does.
  const hasCommas = /vertex .{0,100}\d,\d/i.test(text) && !/vertex .{0,100}\./i.test(text);
  if (hasCommas) onNotice('Commas were read as decimal marks.');
  const scanner = new Scanner(encodeText(hasCommas ? text.replace(/(?<=\d),(?=\d)/g, '.') : text), file);
  const expect = (...words: string[]): string => {
    const word = scanner.word().toLowerCase();
    return words.includes(word) ? word : scanner.unexpected(words.map((own) => `"${own}"`).join(' or '));
  };
  const corners = new NumberList(Float64Array);
  const solids: { name: string; end: number }[] = [];
  while (!scanner.atEnd()) {
    scanner.section = 'a solid';
    expect('solid');
    const name = scanner.restOfLine().replace(/^"(.*)"$/s, '$1');
    while (expect('facet', 'endsolid') === 'facet') {
      if (expect('normal', 'outer') === 'normal') {
        for (let axis = 0; axis < 3; axis++) scanner.word();
        expect('outer');
      }
      expect('loop');
      for (let k = 0; k < 9; k++) {
        if (k % 3 === 0) expect('vertex');
        corners.push(scanner.real());
      }
      expect('endloop');
      expect('endfacet');
    }
    scanner.restOfLine();
    solids.push({ name, end: corners.length / 9 });
  }
  return collect(scanner, corners.values(), solids);
}
