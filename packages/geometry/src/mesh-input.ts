import { MeshError } from './mesh-error.js';
import type { RoundShape, Tag } from './mesh.js';

/** Edges with the point that each passes through halfway. Those whose point lies on the chord stay straight. */
export interface CurvedEdges {
  /** Two vertices per edge. An edge may be listed more than once. */
  readonly ends: ArrayLike<number>;
  /** `dimension` coordinates per edge. */
  readonly midpoints: ArrayLike<number>;
}

/** A mesh as a file or a generator gives it. All lists are flat, and indices start at 0. */
export interface MeshInput {
  readonly dimension: 2 | 3;
  /** `dimension` coordinates per vertex. */
  readonly points: ArrayLike<number>;
  /** `dimension + 1` vertices per cell, in either orientation. */
  readonly cells: ArrayLike<number>;
  /** `facets` holds `dimension` vertices per facet, in any order. */
  readonly boundaries?: readonly { id: number; name?: string; facets: ArrayLike<number> }[];
  readonly regions?: readonly { id: number; name?: string; cells: ArrayLike<number> }[];
  readonly curvedEdges?: CurvedEdges;
  /** Facets, given like those of a boundary, that are to be curved onto a shape. */
  readonly roundSurfaces?: readonly (RoundShape & { facets: ArrayLike<number> })[];
  /** The numbers by which the source knows its cells, for messages. */
  readonly cellIds?: ArrayLike<number>;
}

/** Hears of whatever was repaired or left out. */
export type NoticeListener = (message: string) => void;

export const tagOf = ({ id, name }: { id: number; name?: string }): Tag => ({ id, name: name || String(id) });

/** Checks tuples of `width` indices below `count`. `owner` names the tuple, and what it indexes. */
function checkIndices(list: ArrayLike<number>, width: number, count: number, owner: (tuple: number) => string): void {
  for (let i = 0; i < Math.ceil(list.length / width) * width; i++) {
    if (Number.isInteger(list[i]) && list[i] >= 0 && list[i] < count) continue;
    const problem =
      i < list.length
        ? `${list[i]}, but they run from 0 to ${count - 1}`
        : `numbers in sets of ${width}, but the last set is short`;
    throw new MeshError(`${owner(Math.floor(i / width))} ${problem}.`);
  }
}

/** Checks the lengths of the lists and the indices in them. */
export function checkInput(input: MeshInput): void {
  const { dimension, points, cells, cellIds, boundaries = [], regions = [], roundSurfaces = [], curvedEdges } = input;
  if (dimension !== 2 && dimension !== 3) throw new MeshError(`A mesh has 2 or 3 dimensions, not ${dimension}.`);
  if (cells.length === 0) throw new MeshError('The mesh has no cells.');
  const vertices = points.length / dimension;
  if (!Number.isInteger(vertices)) throw new MeshError(`A ${dimension}D mesh has ${dimension} numbers per point.`);
  checkIndices(cells, dimension + 1, vertices, (cell) => `Cell ${cellIds?.[cell] ?? cell} uses vertex`);
  for (const tag of boundaries) {
    checkIndices(tag.facets, dimension, vertices, () => `Boundary "${tagOf(tag).name}" uses vertex`);
  }
  for (const tag of regions) {
    checkIndices(tag.cells, 1, cells.length / (dimension + 1), () => `Region "${tagOf(tag).name}" has cell`);
  }
  for (const { facets } of roundSurfaces)
    checkIndices(facets, dimension, vertices, () => 'A round surface uses vertex');
  checkIndices(curvedEdges?.ends ?? [], 2, vertices, (edge) => `Curved edge ${edge} uses vertex`);
  for (const tags of [boundaries, regions]) {
    const ids = new Set<number>();
    for (const { id } of tags) {
      if (ids.has(id)) throw new MeshError(`Two tags have the number ${id}. Give each its own.`);
      ids.add(id);
    }
  }
}
