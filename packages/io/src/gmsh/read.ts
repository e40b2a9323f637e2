import type { Elements } from '../mesh/element-list.js';
import { MeshCollector } from '../mesh/mesh-collector.js';
import { binaryReader, Scanner, type NumberReader } from '../decoding/scanner.js';
import type { GmshSource } from './sections.js';
import { version2Sections } from './version-2.js';
import { version4Sections } from './version-4.js';

/** Whether a file that starts so is a binary Gmsh file, whose bytes must not be treated as text. */
export const isBinaryGmsh = (head: string): boolean => /^\$MeshFormat\s+\S+\s+1\s/m.test(head);

export const isGmsh = (head: string): boolean => /\$MeshFormat\b/.test(head);

function readHeader(scanner: Scanner): { version: 2 | 4; numbers: NumberReader } {
  scanner.skipPast('$MeshFormat');
  const exactVersion = scanner.real();
  const version = Math.floor(exactVersion) === 2 ? 2 : exactVersion === 4.1 ? 4 : undefined;
  if (!version) scanner.fail(`Gmsh format ${exactVersion} is not supported`, 'Save it with -format msh41 or msh22');
  const binary = scanner.integer() === 1;
  const dataSize = scanner.integer();
  if (!binary) return { version, numbers: scanner };
  if (dataSize !== 8 && (dataSize !== 4 || version === 2)) scanner.unexpected('a data size of 8');
  scanner.restOfLine();
  const littleEndian = scanner.bytes[scanner.offset] === 1;
  const numbers = binaryReader(scanner, littleEndian, version === 2 ? 4 : dataSize);
  if (numbers.integer() !== 1) scanner.fail('the byte-order mark is damaged', 'Copy or export the file again');
  return { version, numbers };
}

function readNames({ scanner, collector }: GmshSource): void {
  for (let left = scanner.count('names'); left > 0; left--) {
    collector.nameGroup(scanner.integer(), scanner.integer(), scanner.restOfLine().replace(/^"(.*)"$/s, '$1'));
  }
}

/** Reads the MSH formats 2.2 and 4.1, as the Gmsh reference manual defines them. */
export function readGmsh(bytes: Uint8Array, file: string, binary: boolean): Elements {
  const scanner = new Scanner(bytes, file, { binary });
  const { version, numbers } = readHeader(scanner);
  if (scanner.word() !== '$EndMeshFormat') scanner.unexpected('$EndMeshFormat');
  const source = { scanner, numbers, collector: new MeshCollector(scanner) };
  const sections = (version === 2 ? version2Sections : version4Sections)(source);
  sections.set('PhysicalNames', () => readNames(source));
  let complete = false;
  while (!scanner.atEnd()) {
    scanner.section = 'the list of sections';
    const name = /^\$(?!End)(\w+)$/.exec(scanner.word())?.[1] ?? scanner.unexpected('a section such as $Nodes');
    scanner.section = `$${name}`;
    scanner.restOfLine();
    const read = sections.get(name);
    read?.();
    if (!read) scanner.skipPast(`$End${name}`);
    else if (scanner.word() !== `$End${name}`) scanner.unexpected(`$End${name}`);
    complete ||= name === 'Elements';
  }
  if (!complete) scanner.fail('there is no $Elements section: the file is truncated or has no mesh', 'Export it again');
  return source.collector.finish();
}
