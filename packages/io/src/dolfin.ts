import { elementKind } from './mesh/element-kinds.js';
import type { Elements } from './mesh/element-list.js';
import { MeshCollector } from './mesh/mesh-collector.js';
import { NumberList } from './decoding/number-list.js';
import { Scanner } from './decoding/scanner.js';
import { countAttribute, numberAttribute, visitXml, type XmlTag } from './decoding/xml-reader.js';

export const isDolfin = (head: string): boolean => /^\s*</.test(head) && /<dolfin\b/.test(head);

/** The simplex of each dimension. */
const KINDS = (['points', 'lines', 'triangles', 'tetrahedra'] as const).map((shape, k) => elementKind(shape, k + 1));
const CORNERS = ['v0', 'v1', 'v2', 'v3'];

/**
 * Reads the XML mesh of legacy DOLFIN with the markers in its `<domains>`. A marker names a facet by its cell and its
 * place there: facet k lies opposite the vertex with the k-th lowest number (UFC's convention).
 */
export function readDolfin(bytes: Uint8Array, file: string): Elements {
  const scanner = new Scanner(bytes, file);
  const collector = new MeshCollector(scanner, 0);
  const count = (tag: XmlTag, name: string): number => countAttribute(scanner, tag, name);
  const vertices = new NumberList(Float64Array);
  const offsets = new NumberList(Int32Array);
  const regions = new Map<number, number>();
  const untagged: number[] = [];
  let [dimension, marked, announced, found] = [0, -1, 0, 0];
  const verticesOf = (cell: number): Float64Array =>
    vertices.values().slice(cell * (dimension + 1), (cell + 1) * (dimension + 1));

  function addVertex(tag: XmlTag): void {
    const [x, y] = [numberAttribute(scanner, tag, 'x'), numberAttribute(scanner, tag, 'y')];
    collector.addNode(count(tag, 'index'), x, y, tag.attributes.has('z') ? numberAttribute(scanner, tag, 'z') : 0);
  }

  function addCell(tag: XmlTag): void {
    if (tag.name !== (dimension === 2 ? 'triangle' : 'tetrahedron'))
      scanner.fail(`<${tag.name}> is not the mesh's celltype`);
    if (count(tag, 'index') !== offsets.length)
      scanner.fail(`expected cell ${offsets.length}: cells must come in order`);
    for (let k = 0; k <= dimension; k++) vertices.push(count(tag, CORNERS[k]));
    offsets.push(tag.offset);
  }

  function addMarker(tag: XmlTag): void {
    const [cell, place] = [count(tag, 'cell_index'), count(tag, 'local_entity')];
    const id = numberAttribute(scanner, tag, 'value');
    if (cell >= offsets.length || place > dimension)
      scanner.fail(`there is no entity ${place} of cell ${cell} to mark`);
    if (marked === dimension) return void regions.set(cell, id);
    const facet = verticesOf(cell)
      .sort()
      .filter((_, k) => k !== place);
    collector.addElement(KINDS[marked], cell, facet, collector.group(id));
  }

  visitXml(scanner, {
    open(tag) {
      found++;
      if (tag.name === 'vertex') addVertex(tag);
      else if (tag.name === 'triangle' || tag.name === 'tetrahedron') addCell(tag);
      else if (tag.name === 'vertices' || tag.name === 'cells') [announced, found] = [count(tag, 'size'), 0];
      else if (tag.name === 'mesh_value_collection') marked = count(tag, 'dim');
      else if (tag.name === 'value' && dimension > 0 && [dimension - 1, dimension].includes(marked)) addMarker(tag);
      else if (tag.name === 'mesh') {
        const type = tag.attributes.get('celltype') ?? '';
        if (dimension > 0) scanner.fail('it holds a second mesh', 'Save each in its own file');
        dimension = ['triangle', 'tetrahedron'].indexOf(type) + 2;
        if (dimension < 2) scanner.fail(`the celltype "${type}" is not supported`, 'Use triangles or tetrahedra');
      }
    },
    close(name) {
      if ((name === 'vertices' || name === 'cells') && found !== announced)
        scanner.fail(`${announced} ${name} are announced, but ${found} follow`);
    },
  });
  if (dimension === 0) scanner.fail('it holds no <mesh>', 'Give the file of the mesh, not that of a function on it', 0);
  offsets.values().forEach((offset, cell) => {
    const region = regions.get(cell);
    scanner.start = offset;
    collector.addElement(
      KINDS[dimension],
      cell,
      verticesOf(cell),
      region === undefined ? untagged : collector.group(region),
    );
  });
  return collector.finish();
}
