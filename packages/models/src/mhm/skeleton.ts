import { cellCount, facetVertices, topology, type Mesh } from '@oseen/geometry';
import type { Edge } from './edge-polynomials.js';

/** How far the cells and faces of a coarse mesh are divided, as plain data. A face is known by the first of its facets. */
export interface MhmDivision {
  /** How often each cell is split in four. */
  readonly depths: Int32Array;
  /** Pairs of a face and a place along it, between 0 and 1, where one subface ends and the next begins. */
  readonly cuts: Float64Array;
}

/** A face as one of its cells sees it. Places along the face run from its first facet's first vertex. */
export interface Side {
  readonly face: number;
  /** n_F . n_K. Where it is -1, the cell's facet runs against the face. */
  readonly sign: 1 | -1;
}

const faceOf = (mesh: Mesh, facet: number): number => {
  const other = topology(mesh).neighbors[facet];
  return other < 0 ? facet : Math.min(facet, other);
};

export const sidesOf = (mesh: Mesh, cell: number): Side[] =>
  [0, 1, 2].map((k) => {
    const face = faceOf(mesh, 3 * cell + k);
    return { face, sign: face === 3 * cell + k ? 1 : -1 };
  });

export const facesOf = (mesh: Mesh): Int32Array =>
  new Int32Array(3 * cellCount(mesh)).map((_, facet) => facet).filter((facet) => faceOf(mesh, facet) === facet);

export const cellsAt = (mesh: Mesh, face: number): number[] =>
  [face, topology(mesh).neighbors[face]].filter((facet) => facet >= 0).map((facet) => Math.floor(facet / 3));

export function lineOf(mesh: Mesh, face: number): { length: number; at(place: number): number[] } {
  const [a, b] = facetVertices(mesh, face).map((vertex) => [...mesh.points.subarray(2 * vertex, 2 * vertex + 2)]);
  return { length: Math.hypot(b[0] - a[0], b[1] - a[1]), at: (place) => a.map((x, c) => x + place * (b[c] - x)) };
}

/** The subfaces of each face, in order. */
export function subfacesOf({ cuts }: MhmDivision): (face: number) => Edge[] {
  const byFace = new Map<number, number[]>();
  for (let k = 0; k < cuts.length; k += 2) byFace.set(cuts[k], [...(byFace.get(cuts[k]) ?? []), cuts[k + 1]]);
  return (face) => {
    const places = [0, ...(byFace.get(face) ?? []).toSorted((a, b) => a - b), 1];
    return places.slice(1).map((end, k) => ({ start: places[k], end }));
  };
}

/** Each cell split `depth` times, and each face halved `halvings` times. */
export function uniformDivision(mesh: Mesh, depth = 0, halvings = 0): MhmDivision {
  const places = Array.from({ length: 2 ** halvings - 1 }, (_, k) => (k + 1) / 2 ** halvings);
  return {
    depths: new Int32Array(cellCount(mesh)).fill(depth),
    cuts: Float64Array.from([...facesOf(mesh)].flatMap((face) => places.flatMap((place) => [face, place]))),
  };
}

/**
 * The least depth of a cell beside a subface of a relative length, without which the global problem is singular. Each
 * subface must be made of whole edges of the submesh. With k = l + 1 it takes two, unless l is even and nothing is split.
 */
export function depthFor(length: number, k: number, l: number): number {
  const halvings = Math.round(-Math.log2(length));
  return k > l + 1 || (l % 2 === 0 && halvings === 0) ? halvings : halvings + 1;
}

/** The division with its submeshes as fine as its subfaces need. */
export function compatible(mesh: Mesh, division: MhmDivision, k: number, l: number): MhmDivision {
  if (division.depths.length !== cellCount(mesh)) throw new RangeError('The division belongs to another mesh.');
  const subfaces = subfacesOf(division);
  const needed = (cell: number): number[] =>
    sidesOf(mesh, cell).flatMap(({ face }) => subfaces(face).map(({ start, end }) => depthFor(end - start, k, l)));
  return { ...division, depths: division.depths.map((depth, cell) => Math.max(depth, ...needed(cell))) };
}
