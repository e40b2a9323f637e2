import type { ElementKind } from '../mesh/element-kinds.js';
import { kindOfType, swapNodeOrder } from './element-types.js';
import { repeat, type GmshSource, type Sections } from './sections.js';

/** The sections of the MSH 2.2 format. */
export function version2Sections({ scanner, numbers, collector }: GmshSource): Sections {
  const binary = numbers !== scanner;
  const integer = (): number => numbers.integer();
  const ungrouped: number[] = [];

  /** Counts are text, even in a binary file. */
  function sectionCount(what: string): number {
    const count = scanner.count(what);
    if (binary) scanner.restOfLine();
    return count;
  }

  function readNodes(parametric: boolean): void {
    for (let left = sectionCount('nodes'); left > 0; left--) {
      collector.addNode(integer(), numbers.real(), numbers.real(), numbers.real());
      if (!parametric) continue;
      const [dimension] = repeat(2, integer);
      repeat(dimension % 3, () => numbers.real());
    }
  }

  /** The first tag is the physical group, or 0 for none. */
  function readElement(id: number, kind: ElementKind, tagCount: number): void {
    const group = Math.abs(repeat(tagCount, integer)[0] ?? 0);
    const groups = group === 0 ? ungrouped : collector.group(group);
    collector.addElement(kind, id, swapNodeOrder(repeat(kind.nodes, integer)), groups);
  }

  function readTextElements(): void {
    for (let left = sectionCount('elements'); left > 0; left--) {
      readElement(integer(), kindOfType(integer(), scanner), scanner.count('tags'));
    }
  }

  function readBinaryElements(): void {
    for (let left = sectionCount('elements'); left > 0;) {
      const kind = kindOfType(integer(), scanner);
      const count = scanner.count('elements', numbers);
      const tagCount = scanner.count('tags', numbers);
      if (count > left) scanner.fail(`a block of ${count} elements follows, but only ${left} remain to be read`);
      for (let i = 0; i < count; i++, left--) readElement(integer(), kind, tagCount);
    }
  }

  return new Map([
    ['Nodes', () => readNodes(false)],
    ['ParametricNodes', () => readNodes(true)],
    ['Elements', binary ? readBinaryElements : readTextElements],
  ]);
}
