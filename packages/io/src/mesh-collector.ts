import {
  createMesh,
  referenceCells,
  TupleIndex,
  type Mesh,
  type MeshInput,
  type NoticeListener,
} from '@oseen/geometry';
import { SUPPORTED_ELEMENTS, type ElementKind } from './element-kinds.js';
import { FormatError } from './format-error.js';
import { projectionToPlane } from './planar.js';
import type { Scanner } from './scanner.js';

/** The elements of one dimension, with nodes by their ids in the file. */
class ElementList {
  readonly ids: number[] = [];
  readonly offsets: number[] = [];
  readonly groups: (readonly number[])[] = [];
  readonly corners: number[] = [];
  /** The midpoint nodes of each second-order element. */
  readonly midpoints = new Map<number, number[]>();
  readonly names = new Map<number, string>();
  unsupported?: { kind: ElementKind; offset: number };
}

function append<T>(lists: Map<number, T[]>, key: number, ...items: T[]): void {
  const list = lists.get(key);
  if (list) list.push(...items);
  else lists.set(key, items);
}

/** Gathers nodes, elements and groups as a reader meets them, and makes a mesh of the highest dimension. */
export class MeshCollector {
  private readonly coordinates: number[] = [];
  /** Holds only the nodes whose id is not their position counted from 1. */
  private readonly displaced = new Map<number, number>();
  private readonly nodeIds: number[] = [];
  private readonly lists = [0, 1, 2, 3].map(() => new ElementList());

  constructor(private readonly scanner: Scanner) {}

  addNode(id: number, x: number, y: number, z: number): void {
    if (this.findNode(id) !== undefined) this.scanner.fail(`node ${id} is defined twice`);
    if (!Number.isFinite(x + y + z)) this.scanner.fail(`a coordinate of node ${id} is not a finite number`);
    if (id !== this.nodeIds.length + 1) this.displaced.set(id, this.nodeIds.length);
    this.nodeIds.push(id);
    this.coordinates.push(x, y, z);
  }

  /** Second-order `nodes` are in VTK's order. The collector keeps `groups`, but not `nodes`. */
  addElement(kind: ElementKind, id: number, nodes: readonly number[], groups: readonly number[]): void {
    const list = this.lists[kind.dimension];
    if (!kind.supported) {
      list.unsupported ??= { kind, offset: this.scanner.start };
      return;
    }
    for (let k = 0; k <= kind.dimension; k++) list.corners.push(nodes[k]);
    if (kind.nodes > kind.dimension + 1) list.midpoints.set(list.ids.length, nodes.slice(kind.dimension + 1));
    list.ids.push(id);
    list.offsets.push(this.scanner.start);
    list.groups.push(groups);
  }

  nameGroup(dimension: number, id: number, name: string): void {
    this.lists[dimension]?.names.set(id, name);
  }

  build(onNotice?: NoticeListener): Mesh {
    const dimension = this.meshDimension();
    const { cells, cellIds, regions } = this.cells(dimension);
    const project =
      dimension === 3 ? (points: number[]) => points : projectionToPlane(this.coordinates, cells, onNotice);
    if (!project) {
      const problem = 'it holds a surface in space, with no tetrahedra inside';
      const remedy = 'Mesh the volume (in Gmsh, give it a physical group too), or put a 2D mesh in the xy plane';
      throw new FormatError(this.scanner.file, undefined, problem, remedy);
    }
    const boundaries = this.boundaries(dimension);
    const { ends, midpoints } = this.quadraticEdges(dimension);
    const curvedEdges = { ends, midpoints: project(midpoints) };
    const points = project(this.coordinates);
    return createMesh({ dimension, points, cells, cellIds, boundaries, regions, curvedEdges }, onNotice);
  }

  private meshDimension(): 2 | 3 {
    const dimension = this.lists.findLastIndex((list) => list.ids.length > 0 || list.unsupported);
    if (dimension !== 2 && dimension !== 3) {
      const remedy = 'Mesh the domain before saving it (in Gmsh, give it a physical group too)';
      throw new FormatError(this.scanner.file, undefined, 'it holds no triangles or tetrahedra', remedy);
    }
    const found = this.lists[dimension].unsupported ?? this.lists[dimension - 1].unsupported;
    if (found) this.scanner.fail(`${found.kind.name} are not supported`, SUPPORTED_ELEMENTS, found.offset);
    return dimension;
  }

  private findNode(id: number): number | undefined {
    return this.nodeIds[id - 1] === id ? id - 1 : this.displaced.get(id);
  }

  private node(id: number, list: ElementList, element: number): number {
    return (
      this.findNode(id) ??
      this.scanner.fail(
        `element ${list.ids[element]} uses node ${id}, which is not defined`,
        undefined,
        list.offsets[element],
      )
    );
  }

  private corners(dimension: number): Int32Array {
    const list = this.lists[dimension];
    const corners = new Int32Array(list.corners.length);
    list.corners.forEach((id, i) => (corners[i] = this.node(id, list, Math.floor(i / (dimension + 1)))));
    return corners;
  }

  private cells(dimension: number): { cells: Int32Array; cellIds: number[]; regions: MeshInput['regions'] } {
    const { ids, groups, names } = this.lists[dimension];
    const width = dimension + 1;
    const cells = this.corners(dimension);
    // Gmsh 2.2 repeats an element for each group that it is in.
    const seen = groups.some((own) => own[0] !== groups[0][0]) ? new TupleIndex(width, ids.length) : undefined;
    const kept: number[] = [];
    const cellOfTuple: number[] = [];
    const members = new Map<number, number[]>();
    for (let element = 0; element < ids.length; element++) {
      let cell = seen ? (cellOfTuple[seen.add(cells, element * width)] ??= kept.length) : kept.length;
      if (cell === kept.length || groups[kept[cell]][0] === groups[element][0]) {
        cell = kept.push(element) - 1;
        if (cell < element) cells.copyWithin(cell * width, element * width, (element + 1) * width);
      }
      for (const group of groups[element]) append(members, group, cell);
    }
    const regions = [...members].map(([id, own]) => ({ id, name: names.get(id), cells: own }));
    return {
      cells: cells.subarray(0, kept.length * width),
      cellIds: kept.map((element) => ids[element]),
      regions: regions.sort((a, b) => a.id - b.id),
    };
  }

  private quadraticEdges(dimension: number): { ends: number[]; midpoints: number[] } {
    const list = this.lists[dimension];
    const { edges } = referenceCells[dimension === 2 ? 'triangle' : 'tetrahedron'];
    const ends: number[] = [];
    const midpoints: number[] = [];
    for (const [element, middles] of list.midpoints) {
      middles.forEach((id, edge) => {
        const middle = this.node(id, list, element);
        for (const k of edges[edge]) ends.push(this.node(list.corners[element * (dimension + 1) + k], list, element));
        for (let axis = 0; axis < 3; axis++) midpoints.push(this.coordinates[3 * middle + axis]);
      });
    }
    return { ends, midpoints };
  }

  private boundaries(dimension: number): MeshInput['boundaries'] {
    const { groups, names } = this.lists[dimension - 1];
    const corners = this.corners(dimension - 1);
    const members = new Map<number, number[]>();
    groups.forEach((own, element) => {
      for (const group of own)
        append(members, group, ...corners.subarray(element * dimension, (element + 1) * dimension));
    });
    return [...members].map(([id, facets]) => ({ id, name: names.get(id), facets })).sort((a, b) => a.id - b.id);
  }
}
