import { kindOfType, swapNodeOrder } from './element-types.js';
import { repeat, type GmshSource, type Sections } from './sections.js';

/** The sections of the MSH 4.1 format, where elements get their physical groups from the entity that they mesh. */
export function version4Sections({ scanner, numbers, collector }: GmshSource): Sections {
  const integer = (): number => numbers.integer();
  const size = (): number => numbers.size();
  const real = (): number => numbers.real();
  const count = (what: string): number => scanner.count(what, numbers);
  const tags = (): number[] => repeat(count('tags'), integer);
  // An empty entity's box may be written as infinite.
  const skipCoordinate = (): unknown => (numbers === scanner ? scanner.word() : real());
  const entityGroups = new Map<string, number[]>();

  function readEntity(dimension: number, partitioned: boolean): void {
    const entity = integer();
    const parentDimension = partitioned ? repeat(2, integer)[0] : dimension;
    if (partitioned) tags();
    for (let k = dimension === 0 ? 3 : 6; k > 0; k--) skipCoordinate();
    // A tag's sign gives an orientation. The cuts between partitions inherit the groups of what they cut.
    const groups = [...new Set(tags().map(Math.abs))];
    entityGroups.set(`${dimension} ${entity}`, parentDimension === dimension ? groups : []);
    if (dimension > 0) tags();
  }

  function readEntities(partitioned: boolean): void {
    if (partitioned) {
      size();
      repeat(2 * count('ghost entities'), integer);
    }
    repeat(4, () => count('entities')).forEach((entities, dimension) => {
      for (let i = 0; i < entities; i++) readEntity(dimension, partitioned);
    });
  }

  /** Nodes and elements come in blocks, one per entity, whose headers differ only in the third number. */
  function readBlocks(what: string, read: (dimension: number, entity: number, type: number, n: number) => void): void {
    const blocks = count('blocks');
    const total = count(what);
    repeat(2, size);
    let found = 0;
    for (let block = 0; block < blocks; block++) {
      const [dimension, entity, type] = repeat(3, integer);
      const members = count(what);
      read(dimension, entity, type, members);
      found += members;
    }
    if (found !== total) scanner.fail(`${total} ${what} are announced, but ${found} follow`);
  }

  function readNodes(dimension: number, _entity: number, parametric: number, nodes: number): void {
    for (const id of repeat(nodes, size)) {
      collector.addNode(id, real(), real(), real());
      if (parametric) repeat(dimension, real);
    }
  }

  function readElements(dimension: number, entity: number, type: number, elements: number): void {
    const kind = kindOfType(type, scanner);
    const groups = entityGroups.get(`${dimension} ${entity}`) ?? [];
    for (let i = 0; i < elements; i++)
      collector.addElement(kind, size(), swapNodeOrder(repeat(kind.nodes, size)), groups);
  }

  return new Map([
    ['Entities', () => readEntities(false)],
    ['PartitionedEntities', () => readEntities(true)],
    ['Nodes', () => readBlocks('nodes', readNodes)],
    ['Elements', () => readBlocks('elements', readElements)],
  ]);
}
