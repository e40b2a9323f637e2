import type { CellShape } from '@oseen/geometry';
import { concatenate, encodeText } from '../decoding/bytes.js';
import { escapeXml, vtkHeader } from './xml.js';

/** Named arrays with `components` interleaved values per point or cell. */
export type VtkFields = Readonly<Record<string, { readonly components: number; readonly values: ArrayLike<number> }>>;

/** Cells of one type with fields on them. In 2D, points and two-component vectors get a third component of zero. */
export interface VtkData<CellType> {
  readonly dimension: 2 | 3;
  readonly points: ArrayLike<number>;
  /** The nodes of each cell in turn, in VTK's order: at vertices, edges and faces as in `referenceCells`, then the centre. */
  readonly cells: ArrayLike<number>;
  readonly cellType: CellType;
  readonly pointData?: VtkFields;
  readonly cellData?: VtkFields;
}

/** The content of a .vtu file. */
export type VtuData = VtkData<CellShape | 'triangle6' | 'tetrahedron10' | 'quadrilateral9' | 'hexahedron27'>;
/** The content of a .vtp file. */
export type VtpData = VtkData<'line' | 'triangle' | 'quadrilateral'>;

const CELL_TYPES = {
  line: { code: 3, nodes: 2 },
  triangle: { code: 5, nodes: 3 },
  triangle6: { code: 22, nodes: 6 },
  tetrahedron: { code: 10, nodes: 4 },
  tetrahedron10: { code: 24, nodes: 10 },
  quadrilateral: { code: 9, nodes: 4 },
  quadrilateral9: { code: 28, nodes: 9 },
  hexahedron: { code: 12, nodes: 8 },
  hexahedron27: { code: 29, nodes: 27 },
};

interface DataArray {
  readonly name: string;
  readonly components?: number;
  readonly values: Float64Array | Int32Array | Uint8Array;
}

function realArrays(fields: VtkFields, count: number, dimension: number): DataArray[] {
  return Object.entries(fields).map(([name, { components, values }]) => {
    if (values.length !== components * count) {
      throw new RangeError(`Array "${name}" has ${values.length} values, not ${components} for each of ${count}.`);
    }
    if (components !== 2 || dimension !== 2) {
      return { name, components, values: values instanceof Float64Array ? values : new Float64Array(values) };
    }
    const padded = new Float64Array(3 * count);
    for (let i = 0; i < values.length; i++) padded[i + (i >> 1)] = values[i];
    return { name, components: 3, values: padded };
  });
}

/** A VTK XML file whose arrays are appended as raw bytes, each after its length. */
function vtkFile(type: string, piece: string, sections: Record<string, DataArray[]>): Uint8Array {
  // meshio renumbers offsets in place while it searches by them; with the last array first, it cannot mix two up.
  const blocks: Uint8Array[] = [];
  const offsets = new Map<DataArray, number>();
  let offset = 0;
  for (const array of Object.values(sections).flat().reverse()) {
    const { buffer, byteOffset, byteLength } = array.values;
    blocks.push(
      new Uint8Array(BigUint64Array.of(BigInt(byteLength)).buffer),
      new Uint8Array(buffer, byteOffset, byteLength),
    );
    offsets.set(array, offset);
    offset += 8 + byteLength;
  }
  const element = (array: DataArray): string => {
    const { name, components = 1, values } = array;
    const kind = values instanceof Float64Array ? 'Float64' : values instanceof Int32Array ? 'Int32' : 'UInt8';
    const width = components > 1 ? ` NumberOfComponents="${components}"` : '';
    return `<DataArray type="${kind}" Name="${escapeXml(name)}"${width} format="appended" offset="${offsets.get(array)}"/>\n`;
  };
  const body = Object.entries(sections).map(([tag, arrays]) => `<${tag}>\n${arrays.map(element).join('')}</${tag}>\n`);
  const xml = `${vtkHeader(type)}<${type}>\n<Piece ${piece}>\n${body.join('')}</Piece>\n</${type}>\n`;
  return concatenate([
    encodeText(`${xml}<AppendedData encoding="raw">\n_`),
    ...blocks,
    encodeText('\n</AppendedData>\n</VTKFile>\n'),
  ]);
}

/** The arrays that grids and surfaces share. */
function commonArrays(data: VtuData | VtpData): {
  pointCount: number;
  cellCount: number;
  sections: Record<string, DataArray[]>;
  cellArrays: DataArray[];
} {
  const { dimension, points, cells, pointData = {}, cellData = {} } = data;
  const { nodes } = CELL_TYPES[data.cellType];
  const pointCount = points.length / dimension;
  const cellCount = cells.length / nodes;
  if (!Number.isInteger(pointCount) || !Number.isInteger(cellCount)) {
    throw new RangeError(`Expected ${dimension} numbers per point and ${nodes} per ${data.cellType}.`);
  }
  const sections = {
    PointData: realArrays(pointData, pointCount, dimension),
    CellData: realArrays(cellData, cellCount, dimension),
    Points: realArrays({ Points: { components: dimension, values: points } }, pointCount, dimension),
  };
  const cellArrays = [
    { name: 'connectivity', values: cells instanceof Int32Array ? cells : new Int32Array(cells) },
    { name: 'offsets', values: new Int32Array(cellCount).map((_, cell) => (cell + 1) * nodes) },
  ];
  return { pointCount, cellCount, sections, cellArrays };
}

/** A binary VTK unstructured grid (.vtu), in double precision. */
export function writeVtu(data: VtuData): Uint8Array {
  const { pointCount, cellCount, sections, cellArrays } = commonArrays(data);
  const types = { name: 'types', values: new Uint8Array(cellCount).fill(CELL_TYPES[data.cellType].code) };
  const piece = `NumberOfPoints="${pointCount}" NumberOfCells="${cellCount}"`;
  return vtkFile('UnstructuredGrid', piece, { ...sections, Cells: [...cellArrays, types] });
}

/** A binary VTK surface or curve (.vtp), in double precision. */
export function writeVtp(data: VtpData): Uint8Array {
  const { pointCount, cellCount, sections, cellArrays } = commonArrays(data);
  const kind = data.cellType === 'line' ? 'Lines' : 'Polys';
  const piece = `NumberOfPoints="${pointCount}" NumberOf${kind}="${cellCount}"`;
  return vtkFile('PolyData', piece, { ...sections, [kind]: cellArrays });
}
