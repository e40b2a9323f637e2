import { distinctPoints } from '@oseen/geometry/internal';
import { SUPPORTED_ELEMENTS, type ElementKind } from './element-kinds.js';
import { ElementList, type Elements } from './element-list.js';
import { FormatError } from '../format-error.js';
import { NumberList } from '../decoding/number-list.js';
import type { Scanner } from '../decoding/scanner.js';

/** Gathers nodes, elements and groups as a reader meets them. */
export class MeshCollector {
  private readonly coordinates = new NumberList(Float64Array);
  private readonly nodeIds = new NumberList(Float64Array);
  /** Holds only the nodes whose id is not their position counted from `firstId`. */
  private readonly displaced = new Map<number, number>();
  /** The ids that were used before they were defined. An element holds entry k as node -1 - k. */
  private readonly awaited = new NumberList(Float64Array);
  private readonly lists = [0, 1, 2, 3].map(() => new ElementList());
  private readonly soleGroups = new Map<number, readonly number[]>();

  constructor(
    private readonly scanner: Scanner,
    private readonly firstId = 1,
  ) {}

  addNode(id: number, x: number, y: number, z: number): void {
    if (this.findNode(id) !== undefined) this.scanner.fail(`node ${id} is defined twice`);
    if (!Number.isFinite(x + y + z)) this.scanner.fail(`a coordinate of node ${id} is not a finite number`);
    if (id !== this.nodeIds.length + this.firstId) this.displaced.set(id, this.nodeIds.length);
    this.nodeIds.push(id);
    this.coordinates.push(x);
    this.coordinates.push(y);
    this.coordinates.push(z);
  }

  /** Adds all nodes at once, numbered from 0. Gives the id of each, which is shared if they are welded. */
  addNodes(coordinates: Float64Array, { welded }: { welded: boolean }): Int32Array {
    const bad = coordinates.findIndex((x) => !Number.isFinite(x));
    if (bad >= 0) this.scanner.fail(`a coordinate of point ${Math.floor(bad / 3)} is not a finite number`);
    const { points, numbers } = welded
      ? distinctPoints(coordinates)
      : { points: coordinates, numbers: new Int32Array(coordinates.length / 3).map((_, k) => k) };
    for (let i = 0; i < points.length; i += 3) this.addNode(i / 3, points[i], points[i + 1], points[i + 2]);
    return numbers;
  }

  /** The `groups` of an element that is in one, shared by all such elements. */
  group(id: number): readonly number[] {
    const groups = this.soleGroups.get(id) ?? [id];
    this.soleGroups.set(id, groups);
    return groups;
  }

  /** Second-order `nodes` are in VTK's order. The collector keeps `groups`, but not `nodes`. */
  addElement(kind: ElementKind, id: number, nodes: ArrayLike<number>, groups: readonly number[]): void {
    const list = this.lists[kind.dimension];
    if (!kind.supported) {
      list.unsupported ??= { kind, offset: this.scanner.start };
      return;
    }
    for (let k = 0; k < kind.nodes; k++) {
      const node = this.findNode(nodes[k]);
      if (node === undefined) this.awaited.push(nodes[k]);
      list.nodes.push(node ?? -this.awaited.length);
    }
    list.kinds.push(kind);
    list.ids.push(id);
    list.offsets.push(this.scanner.start);
    list.groups.push(groups);
  }

  nameGroup(dimension: number, id: number, name: string): void {
    this.lists[dimension]?.names.set(id, name);
  }

  /** The elements of the two highest dimensions. */
  finish({ isSurface = false } = {}): Elements {
    const { file } = this.scanner;
    const dimension = this.lists.findLastIndex((list) => list.kinds.length > 0 || list.unsupported);
    if (dimension !== 2 && dimension !== 3) {
      const remedy = 'Mesh the domain before saving it (in Gmsh, give it a physical group too)';
      throw new FormatError(file, undefined, 'it holds no cells with an area or a volume', remedy);
    }
    const [cells, facets] = [this.lists[dimension], this.lists[dimension - 1]];
    const found = cells.unsupported ?? facets.unsupported;
    if (found) this.scanner.fail(`${found.kind.name} are not supported`, SUPPORTED_ELEMENTS, found.offset);
    if (this.awaited.length > 0) for (const list of [cells, facets]) this.resolve(list);
    return { file, coordinates: this.coordinates.values(), dimension, cells, facets, isSurface };
  }

  private findNode(id: number): number | undefined {
    const position = id - this.firstId;
    return position < this.nodeIds.length && this.nodeIds.at(position) === id ? position : this.displaced.get(id);
  }

  private resolve(list: ElementList): void {
    const nodes = list.nodes.values();
    list.forEach((kind, start, element) => {
      for (let i = start; i < start + kind.nodes; i++) {
        if (nodes[i] >= 0) continue;
        const id = this.awaited.at(-1 - nodes[i]);
        const problem = (): string => `element ${list.ids.at(element)} uses node ${id}, which is not defined`;
        nodes[i] = this.findNode(id) ?? this.scanner.fail(problem(), undefined, list.offsets.at(element));
      }
    });
  }
}
