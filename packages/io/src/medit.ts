import type { NoticeListener } from '@oseen/geometry';
import { elementKind, SUPPORTED_ELEMENTS, type ElementKind } from './mesh/element-kinds.js';
import type { Elements } from './mesh/element-list.js';
import { MeshCollector } from './mesh/mesh-collector.js';
import { Scanner } from './decoding/scanner.js';

const KINDS = new Map([
  ['edges', elementKind('lines', 2)],
  ['edgesp2', elementKind('lines', 3)],
  ['triangles', elementKind('triangles', 3)],
  ['trianglesp2', elementKind('triangles', 6)],
  ['quadrilaterals', elementKind('quadrilaterals', 4)],
  ['tetrahedra', elementKind('tetrahedra', 4)],
  ['tetrahedrap2', elementKind('tetrahedra', 10)],
  ['hexahedra', elementKind('hexahedra', 8)],
  ['prisms', elementKind('prisms', 6)],
  ['pentahedra', elementKind('prisms', 6)],
  ['pyramids', elementKind('pyramids', 5)],
]);
const HIGHER_ORDER = /^(triangles|quadrilaterals|tetrahedra|hexahedra|prisms|pyramids)[pq]\d$/;

export const isMedit = (head: string): boolean => /^[ \t]*MeshVersionFormatted\b/im.test(head);

function readVertices(scanner: Scanner, collector: MeshCollector, dimension: number): void {
  if (dimension !== 2 && dimension !== 3) scanner.fail('"Dimension 2" or "Dimension 3" must come before the vertices');
  for (let id = 1, count = scanner.count('vertices'); id <= count; id++) {
    collector.addNode(id, scanner.real(), scanner.real(), dimension === 3 ? scanner.real() : 0);
    scanner.integer();
  }
}

function readElements(scanner: Scanner, collector: MeshCollector, kind: ElementKind): void {
  const nodes = new Array<number>(kind.nodes).fill(0);
  for (let id = 1, count = scanner.count(kind.name); id <= count; id++) {
    for (let k = 0; k < kind.nodes; k++) nodes[k] = scanner.integer();
    collector.addElement(kind, id, nodes, collector.group(scanner.integer()));
  }
}

/** Reads Medit's text format (Frey, INRIA report RT-0253, 2001). References become boundaries and regions. */
export function readMedit(bytes: Uint8Array, file: string, onNotice?: NoticeListener): Elements {
  const scanner = new Scanner(bytes, file, { comment: '#' });
  const collector = new MeshCollector(scanner);
  let dimension = 0;
  // Sections such as Normals or Ridges are passed over, word by word.
  let skipping = true;
  let keyword = '';
  while (keyword !== 'end' && !scanner.atEnd()) {
    const word = scanner.word();
    if (!/^[a-z]/i.test(word)) {
      if (skipping) continue;
      scanner.unexpected('no more entries than were announced');
    }
    scanner.section = word;
    keyword = word.toLowerCase();
    const kind = KINDS.get(keyword);
    skipping = false;
    if (keyword === 'dimension') dimension = scanner.integer();
    else if (keyword === 'vertices') readVertices(scanner, collector, dimension);
    else if (kind) readElements(scanner, collector, kind);
    else if (HIGHER_ORDER.test(keyword)) scanner.fail(`${word} are not supported`, SUPPORTED_ELEMENTS);
    else skipping = true;
  }
  if (keyword !== 'end' && scanner.bytes[scanner.bytes.length - 1] > 32) {
    onNotice?.('The file stops in mid-line with no "End". If it was truncated, boundaries may be wrong or missing.');
  }
  return collector.finish();
}
