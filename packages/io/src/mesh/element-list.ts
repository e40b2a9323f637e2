import type { ElementKind } from './element-kinds.js';
import { NumberList } from '../decoding/number-list.js';

/** The elements of one dimension, as a file gives them. */
export class ElementList {
  readonly kinds: ElementKind[] = [];
  readonly groups: (readonly number[])[] = [];
  readonly ids = new NumberList(Float64Array);
  /** Where each is in the file. */
  readonly offsets = new NumberList(Int32Array);
  /** The nodes of each in turn. Those of a second-order simplex are in VTK's order. */
  readonly nodes = new NumberList(Int32Array);
  readonly names = new Map<number, string>();
  unsupported?: { kind: ElementKind; offset: number };

  /** Visits each element with the position of its first node in `nodes`. */
  forEach(visit: (kind: ElementKind, start: number, element: number) => void): void {
    let start = 0;
    this.kinds.forEach((kind, element) => {
      visit(kind, start, element);
      start += kind.nodes;
    });
  }

  /** The groups in ascending order, each with the pieces whose owner is in it. */
  members(owners: Int32Array): { id: number; name?: string; pieces: Int32Array }[] {
    const members = new Map<number, number[]>();
    owners.forEach((element, piece) => {
      for (const id of this.groups[element]) {
        if (!members.get(id)?.push(piece)) members.set(id, [piece]);
      }
    });
    return [...members]
      .map(([id, pieces]) => ({ id, name: this.names.get(id), pieces: new Int32Array(pieces) }))
      .sort((a, b) => a.id - b.id);
  }
}

/** What a file holds, before it is known to be a mesh or a surface. */
export interface Elements {
  readonly file: string;
  /** Three for each node. */
  readonly coordinates: Float64Array;
  readonly dimension: 2 | 3;
  /** The elements of that dimension, and of the one below. */
  readonly cells: ElementList;
  readonly facets: ElementList;
  /** The format is one for surfaces, so a flat one is not taken for a 2D mesh. */
  readonly isSurface: boolean;
}
