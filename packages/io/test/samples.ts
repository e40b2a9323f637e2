import { deflateSync } from 'node:zlib';

/** Files of the unit square in two triangles, with a "bottom" (5), an unnamed right side (6) and a "fluid" (9). */

const NAMES = '$PhysicalNames\n2\n1 5 "bottom wall"\n2 9 "fluid"\n$EndPhysicalNames\n';
// prettier-ignore
const CORNERS = [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0]];

export const encode = (text) => new TextEncoder().encode(text);

/** Writers of one row of typed numbers, as text or in either byte order. */
function rowWriter(encoding, sizeBytes) {
  if (encoding === 'text') return (_, ...values) => `${values.join(' ')}\n`;
  return (types, ...values) => {
    const parts = values.map((value, k) => {
      const type = types[Math.min(k, types.length - 1)];
      const wide = type === 's' && sizeBytes === 8;
      const array =
        type === 'd' ? Float64Array.of(value) : wide ? BigInt64Array.of(BigInt(value)) : Int32Array.of(value);
      return encoding === 'big' ? Buffer.from(array.buffer).reverse() : Buffer.from(array.buffer);
    });
    return Buffer.concat(parts).toString('latin1');
  };
}

function gmshFile(version, encoding, sizeBytes, sections) {
  const binary = encoding !== 'text';
  const row = rowWriter(encoding, sizeBytes);
  const section = ([name, rows]) => `$${name}\n${rows.join('')}${binary ? '\n' : ''}$End${name}\n`;
  const header = section(['MeshFormat', [`${version} ${Number(binary)} ${sizeBytes}\n`, binary ? row('i', 1) : '']]);
  return Buffer.from(header + NAMES + Object.entries(sections(row)).map(section).join(''), 'latin1');
}

export const gmsh2 = (encoding = 'text') =>
  gmshFile('2.2', encoding, 8, (row) => {
    const element = (id, type, group, ...nodes) =>
      encoding === 'text' ? row('i', id, type, 2, group, 1, ...nodes) : row('i', type, 1, 2, id, group, 1, ...nodes);
    return {
      Nodes: ['4\n', ...CORNERS.map((point, k) => row('id', 10 * (k + 1), ...point))],
      Elements: [
        '4\n',
        element(1, 1, 5, 10, 20),
        element(2, 1, 6, 20, 30),
        element(3, 2, 9, 10, 20, 30),
        element(4, 2, 9, 10, 30, 40),
      ],
    };
  });

export const gmsh4 = (encoding = 'text', sizeBytes = 8) =>
  gmshFile('4.1', encoding, sizeBytes, (row) => {
    const entity = (tag, group) => row('iddddddsis', tag, 0, 0, 0, 1, 1, 0, 1, group, 0);
    return {
      Entities: [row('s', 0, 2, 1, 0), entity(1, 5), entity(2, -6), entity(1, 9)],
      Nodes: [
        row('s', 1, 4, 1, 4),
        row('iiis', 2, 1, 0, 4),
        row('s', 1, 2, 3, 4),
        ...CORNERS.map((point) => row('d', ...point)),
      ],
      Elements: [
        row('s', 3, 4, 1, 4),
        row('iiis', 1, 1, 1, 1, 1, 1, 2),
        row('iiis', 1, 2, 1, 1, 2, 2, 3),
        row('iiis', 2, 1, 2, 2, 3, 1, 2, 3, 4, 1, 3, 4),
      ],
    };
  });

export const medit = `# A square
MeshVersionFormatted 2
Dimension
2
Vertices 4
0 0 1
1.0D+00 0 1
1 1 1 # a corner
0 1e0 1
Corners 2 1 2
Triangles 2
1 2 3 9
1 3 4 9
Edges 2
1 2 5
2 3 6
End
`;

export const dolfin = `<?xml version="1.0"?>
<dolfin xmlns:dolfin="http://fenicsproject.org">
  <mesh celltype="triangle" dim="2">
    <vertices size="4">
${CORNERS.map(([x, y], k) => `      <vertex index="${k}" x="${x}" y='${y}' />`).join('\n')}
    </vertices>
    <cells size="2">
      <triangle index="0" v0="1" v1="2" v2="0"/>
      <triangle index="1" v0="0" v1="2" v2="3"/>
    </cells>
    <!-- <cells size="7"> -->
    <domains>
      <mesh_value_collection type="uint" dim="1" size="2">
        <value cell_index="0" local_entity="2" value="5"/>
        <value cell_index="0" local_entity="0" value="6"/>
      </mesh_value_collection>
      <mesh_value_collection type="uint" dim="2" size="2">
        <value cell_index="0" local_entity="0" value="9"/>
        <value cell_index="1" local_entity="0" value="9"/>
      </mesh_value_collection>
    </domains>
  </mesh>
</dolfin>
`;

export const legacyVtk = `# vtk DataFile Version 3.0

ASCII
DATASET UNSTRUCTURED_GRID
POINTS 4 float
${CORNERS.flat().join(' ')}
CELLS 4 14
3 0 1 2
3 0 2 3
2 0 1
2 1 2
CELL_TYPES 4
5 5 3 3
POINT_DATA 4
SCALARS pressure double 1
LOOKUP_TABLE default
nan 1 2 3
CELL_DATA 4
SCALARS CellEntityIds int
LOOKUP_TABLE default
9 9 5 6
`;

/** `encoding` is ascii, binary (inline base64), base64 or raw (both appended). */
export function vtu(encoding = 'ascii', compressed = false) {
  let appended = '';
  const array = (name, values, more = '') => {
    const head = `<DataArray type="${values.constructor.name.replace('Array', '')}" Name="${name}"${more}`;
    const data = compressed ? deflateSync(values) : Buffer.from(values.buffer);
    const sizes = Uint32Array.from(compressed ? [1, 32768, values.byteLength, data.length] : [data.length]);
    const text = [Buffer.from(sizes.buffer), data].map((part) =>
      part.toString(encoding === 'raw' ? 'latin1' : 'base64'),
    );
    if (encoding === 'ascii') return `${head} format="ascii">${values.join(' ')}</DataArray>`;
    if (encoding === 'binary') return `${head} format="binary">\n${text.join('')}\n</DataArray>`;
    const offset = appended.length;
    appended += text.join('');
    return `${head} format="appended" offset="${offset}"/>`;
  };
  const xml = `<VTKFile type="UnstructuredGrid"${compressed ? ' compressor="vtkZLibDataCompressor"' : ''}>
<UnstructuredGrid><Piece NumberOfPoints="4" NumberOfCells="4">
<Points>${array('Points', Float32Array.from(CORNERS.flat()), ' NumberOfComponents="3"')}</Points>
<Cells>
${array('connectivity', Int32Array.of(0, 1, 2, 0, 2, 3, 0, 1, 1, 2))}
${array('offsets', Int32Array.of(3, 6, 8, 10))}
${array('types', Int8Array.of(5, 5, 3, 3))}
</Cells>
<CellData>${array('CellEntityIds', Int32Array.of(9, 9, 5, 6))}</CellData>
</Piece></UnstructuredGrid>
${appended && `<AppendedData encoding="${encoding}">\n_${appended}\n</AppendedData>\n`}</VTKFile>
`;
  return Buffer.from(xml, 'latin1');
}

/** Each solid is a list of triangles, and each triangle a list of three points. */
export const textStl = (solids) =>
  Object.entries(solids)
    .flatMap(([name, triangles]) => [
      `solid ${name}\n`,
      ...triangles.map(
        (corners) =>
          `facet normal 0 0 1\n outer loop\n${corners.map((point) => `  vertex ${point.join(' ')}\n`).join('')} endloop\nendfacet\n`,
      ),
      `endsolid ${name}\n`,
    ])
    .join('');

export function binaryStl(triangles) {
  const facets = triangles.flatMap((corners) => [Float32Array.of(0, 0, 1, ...corners.flat()), new Uint16Array(1)]);
  const arrays = [Uint32Array.of(triangles.length), ...facets].map(({ buffer }) => Buffer.from(buffer));
  return Buffer.concat([Buffer.from('solid, though binary'.padEnd(80)), ...arrays]);
}

export const squareTriangles = [
  [0, 1, 2],
  [0, 2, 3],
].map((corners) => corners.map((k) => CORNERS[k]));

export const rcrt = '2\n2\n121\n1.5e-5\n1212\n0 0\n1 0\n2\nleft iliac\n90\n8e-4\n1200\n0 10\n0.8 30\n';
