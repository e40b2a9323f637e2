import { referenceCells } from '@oseen/geometry';
import { isSimplex, type ElementShape } from './element-kinds.js';
import type { ElementList } from './element-list.js';
import { NumberList } from '../decoding/number-list.js';
import { triangulatePolygon } from './polygon.js';

/** Cells of one shape, each with the element that it is a part of. */
export interface Pieces {
  readonly vertices: Int32Array;
  readonly owners: Int32Array;
}

// prettier-ignore
const FACES: Partial<Record<ElementShape, readonly (readonly number[])[]>> = {
  hexahedra: referenceCells.hexahedron.facets,
  prisms: [[0, 1, 2], [3, 5, 4], [0, 3, 4, 1], [1, 4, 5, 2], [2, 5, 3, 0]],
  pyramids: [[0, 3, 2, 1], [0, 1, 4], [1, 2, 4], [2, 3, 4], [3, 0, 4]],
};

/** The triangles about the lowest vertex of a face. The cells on both of its sides choose the same. */
function fan(face: readonly number[]): number[][] {
  const lowest = face.indexOf(Math.min(...face));
  const at = (k: number): number => face[(lowest + k) % face.length];
  const triangles = face.slice(2).map((_, k) => [at(0), at(k + 1), at(k + 2)]);
  return triangles.filter(([a, b, c]) => a !== b && b !== c && c !== a);
}

/** Joins the lowest vertex to the faces across from it (Dompierre, Labbé, Vallet and Camarero, 1999). */
function cone(corners: readonly number[], faces: readonly (readonly number[])[]): number[] {
  const apex = Math.min(...corners);
  const across = faces.map((face) => face.map((k) => corners[k])).filter((face) => !face.includes(apex));
  return across.flatMap(fan).flatMap((base) => [apex, ...base]);
}

/**
 * Cuts elements into simplices that conform, with no new vertex. Polygons are cut by their shape where `coordinates`
 * are given, and else like the faces of solids.
 */
export function simplices(list: ElementList, coordinates?: Float64Array): Pieces {
  const nodes = list.nodes.values();
  const vertices = new NumberList(Int32Array);
  const owners = new NumberList(Int32Array);
  list.forEach((kind, start, element) => {
    if (isSimplex(kind)) {
      for (let k = 0; k < kind.corners; k++) vertices.push(nodes[start + k]);
      return owners.push(element);
    }
    const corners = Array.from(nodes.subarray(start, start + kind.corners));
    const faces = FACES[kind.shape];
    const parts = faces
      ? cone(corners, faces)
      : coordinates
        ? triangulatePolygon([...new Set(corners)], coordinates)
        : fan(corners).flat();
    parts.forEach((vertex, k) => {
      vertices.push(vertex);
      if (k % (kind.dimension + 1) === 0) owners.push(element);
    });
  });
  return { vertices: vertices.values(), owners: owners.values() };
}

/** The corners of elements that all have one shape. */
export function uncut(list: ElementList): Pieces {
  const nodes = list.nodes.values();
  const width = list.kinds[0]?.corners ?? 0;
  const vertices = new Int32Array(width * list.kinds.length);
  list.forEach((_, start, element) => vertices.set(nodes.subarray(start, start + width), element * width));
  return { vertices, owners: new Int32Array(list.kinds.length).map((_, element) => element) };
}

/** The chosen tuples of a flat list. */
export function pickTuples(tuples: Int32Array, width: number, chosen: Int32Array): Int32Array {
  return new Int32Array(chosen.length * width).map(
    (_, i) => tuples[chosen[Math.floor(i / width)] * width + (i % width)],
  );
}
