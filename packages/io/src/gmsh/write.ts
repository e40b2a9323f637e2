import { boundingBox, cellCount, MeshError, type Mesh, type Tag } from '@oseen/geometry';
import { concatenate, encodeText } from '../decoding/bytes.js';
import { gmshNodes } from './nodes.js';

/** Elements that are in the same physical groups. */
interface Entity {
  readonly dimension: number;
  readonly tag: number;
  readonly groups: number[];
  readonly members: number[];
}

interface Group extends Tag {
  readonly members: Iterable<number>;
}

const LINES_PER_CHUNK = 65_536;

function entitiesOf(dimension: number, groups: Group[]): Entity[] {
  const membership = new Map<number, number[]>();
  for (const { id, members } of groups) {
    for (const member of members) membership.set(member, [...(membership.get(member) ?? []), id]);
  }
  const entities = new Map<string, Entity>();
  for (const [member, ids] of membership) {
    const entity = entities.get(ids.join()) ?? { dimension, tag: entities.size + 1, groups: ids, members: [] };
    entities.set(ids.join(), entity);
    entity.members.push(member);
  }
  return [...entities.values()];
}

/** Many readers skip cells that are in no physical group, so those get one. */
function cellGroups(mesh: Mesh): Group[] {
  const rest = new Int32Array(cellCount(mesh)).map((_, cell) => cell);
  for (const { cells } of mesh.regions) for (const cell of cells) rest[cell] = -1;
  const members = rest.filter((cell) => cell >= 0);
  const id = [...mesh.boundaries, ...mesh.regions].reduce((most, tag) => Math.max(most, tag.id), 0) + 1;
  const groups = mesh.regions.map((region) => ({ ...region, members: region.cells }));
  return members.length > 0 ? [...groups, { id, name: 'domain', members }] : groups;
}

function nameLines(dimension: number, groups: Group[]): string[] {
  return groups
    .filter(({ id, name }) => name !== String(id))
    .map(({ id, name }) => {
      if (!/["\r\n]/.test(name)) return `${dimension} ${id} "${name}"`;
      throw new MeshError(`A Gmsh name cannot hold a quote or a line break. Rename ${JSON.stringify(name)}.`);
    });
}

function* gmshLines(mesh: Mesh): Generator<string> {
  const { dimension } = mesh;
  const { points, types, ofCell, ofFacet } = gmshNodes(mesh);
  const inSpace = (point: ArrayLike<number>): string => `${point[0]} ${point[1]} ${point[2] ?? 0}`;
  const boundaries = mesh.boundaries.map((boundary) => ({ ...boundary, members: boundary.facets }));
  const regions = cellGroups(mesh);
  yield '$MeshFormat\n4.1 0 8\n$EndMeshFormat';
  const names = [...nameLines(dimension - 1, boundaries), ...nameLines(dimension, regions)];
  yield ['$PhysicalNames', names.length, ...names, '$EndPhysicalNames'].join('\n');

  const entities = [...entitiesOf(dimension - 1, boundaries), ...entitiesOf(dimension, regions)];
  const { min, max } = boundingBox(mesh);
  yield `$Entities\n${[0, 1, 2, 3].map((d) => entities.filter((entity) => entity.dimension === d).length).join(' ')}`;
  for (const { tag, groups } of entities)
    yield [tag, inSpace(min), inSpace(max), groups.length, ...groups, 0].join(' ');
  yield '$EndEntities';

  const nodes = points.length / dimension;
  yield `$Nodes\n1 ${nodes} 1 ${nodes}\n${dimension} 1 0 ${nodes}`;
  for (let node = 1; node <= nodes; node++) yield String(node);
  for (let node = 0; node < nodes; node++) yield inSpace(points.subarray(node * dimension, (node + 1) * dimension));
  yield '$EndNodes';

  const elements = entities.reduce((sum, { members }) => sum + members.length, 0);
  let element = 0;
  yield `$Elements\n${entities.length} ${elements} 1 ${elements}`;
  for (const entity of entities) {
    yield `${entity.dimension} ${entity.tag} ${types[entity.dimension]} ${entity.members.length}`;
    for (const member of entity.members) {
      const own = entity.dimension === dimension ? ofCell(member) : ofFacet(member);
      yield `${++element} ${own.map((node) => node + 1).join(' ')}`;
    }
  }
  yield '$EndElements';
}

/**
 * A Gmsh 4.1 text file with the boundaries and regions as physical groups. Cells are listed region by region, and
 * those in none form a group "domain". A mesh with curved cells is written in second order.
 */
export function writeGmsh(mesh: Mesh): Uint8Array {
  const chunks: Uint8Array[] = [];
  const lines: string[] = [];
  const flush = (): number => chunks.push(encodeText([...lines.splice(0), ''].join('\n')));
  for (const line of gmshLines(mesh)) if (lines.push(line) === LINES_PER_CHUNK) flush();
  flush();
  return concatenate(chunks);
}
