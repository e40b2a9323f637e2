import type { NoticeListener } from '@oseen/geometry';
import type { Elements } from '../mesh/element-list.js';
import { Scanner } from '../decoding/scanner.js';
import { collectPieces, ONE_GRID, POLYDATA_TYPES, type VtkCells } from './dataset.js';
import { LegacyArrays } from './legacy-arrays.js';

export const isLegacyVtk = (head: string): boolean => /^\s*# *vtk +DataFile/i.test(head);

export const isBinaryLegacyVtk = (head: string): boolean =>
  isLegacyVtk(head) && /^\s*#[^\n]*\n[^\n]*\n\s*BINARY/i.test(head);

/** The lists of cells, in the order of their cell data. Those of a grid get their types from CELL_TYPES. */
const CELL_LISTS = new Map([
  ['CELLS', NaN],
  ['VERTICES', POLYDATA_TYPES.Verts],
  ['LINES', POLYDATA_TYPES.Lines],
  ['POLYGONS', POLYDATA_TYPES.Polys],
  ['TRIANGLE_STRIPS', POLYDATA_TYPES.Strips],
]);

/** The attributes that are written as a name and a type, with their numbers of components. */
const COMPONENTS = new Map(
  Object.entries({ VECTORS: 3, NORMALS: 3, TENSORS: 9, TENSORS6: 6, GLOBAL_IDS: 1, PEDIGREE_IDS: 1, EDGE_FLAGS: 1 }),
);

/** Version 5 has an array of offsets. Before it, each cell starts with its number of points. */
function readCells(scanner: Scanner, arrays: LegacyArrays): Pick<VtkCells, 'connectivity' | 'ends'> {
  const [count, size] = [scanner.count('cells'), scanner.count('numbers')];
  if (arrays.accept('OFFSETS')) {
    const ends = arrays.read(count, scanner.word()).subarray(1);
    if (scanner.word().toUpperCase() !== 'CONNECTIVITY') scanner.unexpected('CONNECTIVITY');
    return { ends, connectivity: arrays.read(size, scanner.word()) };
  }
  const { start } = scanner;
  const misfit = (): never =>
    scanner.fail(`${count} cells in ${size} numbers are announced, but do not follow`, undefined, start);
  const values = arrays.read(size, 'int');
  let [from, to] = [0, 0];
  const ends = new Float64Array(count).map(() => {
    const points = values[from++];
    if (!(Number.isInteger(points) && points >= 0 && from + points <= size)) misfit();
    for (const end = to + points; to < end; to++) values[to] = values[from++];
    return to;
  });
  return from === size ? { ends, connectivity: values.subarray(0, to) } : misfit();
}

/** Moves past the arrays that a keyword starts, and hands over those that have one value for each of `tuples`. */
function readAttribute(
  { scanner, arrays, binary }: { scanner: Scanner; arrays: LegacyArrays; binary: boolean },
  keyword: string,
  tuples: number,
  keep: (name: string, read: () => Float64Array) => void,
): void {
  const pass = (name: string, components: number, count: number, type: string): void => {
    const read = arrays.defer(count, type, components);
    if (read && components === 1 && count === tuples) keep(name, read);
  };
  const known = COMPONENTS.has(keyword) || /^(FIELD|(COLOR_)?SCALARS|LOOKUP_TABLE|TEXTURE_COORDINATES)$/.test(keyword);
  if (!known) scanner.unexpected('a keyword such as POINTS or SCALARS');
  const name = scanner.word();
  const color = binary ? 'unsigned_char' : 'float';
  if (keyword === 'FIELD') {
    for (let left = scanner.count('arrays'); left > 0; left--) {
      const array = scanner.word();
      if (array !== 'NULL_ARRAY') pass(array, scanner.count('components'), scanner.size(), scanner.word());
    }
  } else if (keyword === 'SCALARS') {
    const type = scanner.word();
    const components = arrays.accept('LOOKUP_TABLE') ? undefined : scanner.count('components');
    if (components === undefined || arrays.accept('LOOKUP_TABLE')) scanner.word();
    pass(name, components ?? 1, tuples, type);
  } else if (keyword === 'COLOR_SCALARS') pass(name, scanner.count('components'), tuples, color);
  else if (keyword === 'LOOKUP_TABLE') arrays.defer(scanner.count('colors'), color, 4);
  else pass(name, COMPONENTS.get(keyword) ?? scanner.count('components'), tuples, scanner.word());
}

/** Reads an unstructured grid or polygonal data in the legacy format, up to version 5.1 ("VTK File Formats"). */
export function readLegacyVtk(bytes: Uint8Array, file: string, binary: boolean, onNotice: NoticeListener): Elements {
  const scanner = new Scanner(bytes, file, { binary });
  const arrays = new LegacyArrays(scanner, binary);
  scanner.skipPast('#');
  // The version, and the title.
  for (let line = 0; line < 2; line++) scanner.restOfLine();
  if (!/^(ASCII|BINARY)$/i.test(scanner.word())) scanner.unexpected('ASCII or BINARY');
  if (scanner.word().toUpperCase() !== 'DATASET') scanner.unexpected('DATASET');
  const dataset = scanner.word().toUpperCase();
  if (dataset !== 'UNSTRUCTURED_GRID' && dataset !== 'POLYDATA') {
    scanner.fail(`VTK files of the type ${JSON.stringify(dataset.slice(0, 40))} are not supported`, ONE_GRID);
  }

  let points: Float64Array = new Float64Array();
  let cellTypes: Float64Array | undefined;
  const lists = new Map<string, Omit<VtkCells, 'types'>>();
  const cellData = new Map<string, () => Float64Array>();
  let attributes = { ofCells: false, tuples: 0 };
  const cellCount = (): number => [...lists.values()].reduce((sum, { ends }) => sum + ends.length, 0);
  const expectCells = (count: number): number =>
    count === cellCount()
      ? count
      : scanner.fail(`${scanner.section} is for ${count} cells, but there are ${cellCount()}`);
  while (!scanner.atEnd()) {
    const keyword = scanner.word().toUpperCase();
    const offset = scanner.start;
    if (/^[A-Z_6]{5,}$/.test(keyword)) scanner.section = keyword;
    if (keyword === 'POINTS') points = arrays.read(scanner.count('points'), scanner.word(), 3);
    else if (CELL_LISTS.has(keyword)) lists.set(keyword, { ...readCells(scanner, arrays), offset });
    else if (keyword === 'CELL_TYPES') cellTypes = arrays.read(expectCells(scanner.size()), 'int');
    else if (keyword === 'CELL_DATA') attributes = { ofCells: true, tuples: expectCells(scanner.size()) };
    else if (keyword === 'POINT_DATA') attributes = { ofCells: false, tuples: Math.max(0, scanner.size()) };
    else {
      readAttribute({ scanner, arrays, binary }, keyword, attributes.tuples, (name, read) => {
        if (attributes.ofCells) cellData.set(name, read);
      });
    }
  }
  const cells = [...CELL_LISTS].flatMap(([keyword, type]) => {
    const list = lists.get(keyword);
    if (!list) return [];
    return { ...list, types: type || (cellTypes ?? scanner.fail('CELL_TYPES is missing: the file is truncated')) };
  });
  return collectPieces(scanner, [{ points, cells, cellData }], dataset === 'POLYDATA', onNotice);
}
