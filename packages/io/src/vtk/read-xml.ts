import type { NoticeListener } from '@oseen/geometry';
import type { Elements } from '../mesh/element-list.js';
import type { Allowance } from '../decoding/limits.js';
import { Scanner } from '../decoding/scanner.js';
import { childrenNamed, countAttribute, readXml, type XmlElement } from '../decoding/xml-reader.js';
import { arrayReader, type ArrayReader } from './data-arrays.js';
import { collectPieces, ONE_GRID, POLYDATA_TYPES, type VtkCells, type VtkPiece } from './dataset.js';

export const isVtkXml = (head: string): boolean => /^\s*</.test(head) && /<VTKFile\b/.test(head);

function readPiece(scanner: Scanner, piece: XmlElement, isPolyData: boolean, read: ArrayReader): VtkPiece {
  const countOf = (what: string): number =>
    piece.attributes.has(`NumberOf${what}`) ? countAttribute(scanner, piece, `NumberOf${what}`) : 0;
  const arraysIn = (section: string): XmlElement[] => childrenNamed(childrenNamed(piece, section)[0], 'DataArray');
  const values = (section: string, name: string | undefined, count: number): Float64Array => {
    if (count === 0) return new Float64Array();
    const array = arraysIn(section).find(({ attributes }) => !name || attributes.get('Name')?.toLowerCase() === name);
    return read(array ?? scanner.fail(`<${section}> lacks its ${name ?? 'array'}`, undefined, piece.offset), count);
  };
  const cellsIn = (section: string, type?: number): VtkCells => {
    const ends = values(section, 'offsets', countOf(section));
    const connectivity = values(section, 'connectivity', ends.at(-1) ?? 0);
    const types = type ?? values(section, 'types', ends.length);
    return { connectivity, ends, types, offset: childrenNamed(piece, section)[0]?.offset ?? piece.offset };
  };

  const points = values('Points', undefined, 3 * countOf('Points'));
  const cells = isPolyData
    ? Object.entries(POLYDATA_TYPES).map(([section, type]) => cellsIn(section, type))
    : [cellsIn('Cells')];
  const cellCount = cells.reduce((sum, { ends }) => sum + ends.length, 0);
  const scalars = arraysIn('CellData').filter(
    ({ attributes }) => Number(attributes.get('NumberOfComponents') || 1) === 1 && attributes.get('type') !== 'String',
  );
  const cellData = new Map(scalars.map((array) => [array.attributes.get('Name') ?? '', () => read(array, cellCount)]));
  return { points, cells, cellData };
}

/** Reads an unstructured grid (.vtu) or polygonal data (.vtp), as "VTK File Formats" in VTK's manual defines them. */
export function readVtkXml(bytes: Uint8Array, file: string, allowance: Allowance, onNotice: NoticeListener): Elements {
  const scanner = new Scanner(bytes, file);
  const root = readXml(scanner, 'AppendedData');
  const type = root.attributes.get('type') ?? '';
  if (type !== 'UnstructuredGrid' && type !== 'PolyData') {
    scanner.fail(`VTK files of the type "${type}" are not supported`, ONE_GRID, root.offset);
  }
  const read = arrayReader(scanner, root, allowance);
  const pieces = childrenNamed(childrenNamed(root, type)[0], 'Piece');
  const isPolyData = type === 'PolyData';
  return collectPieces(
    scanner,
    pieces.map((piece) => readPiece(scanner, piece, isPolyData, read)),
    isPolyData,
    onNotice,
  );
}
