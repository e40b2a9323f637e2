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
