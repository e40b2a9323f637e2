import { cellMap } from '../maps/mesh-maps.js';
import { cellVertices, type Mesh } from '../mesh/mesh.js';
import { subtract, toVector, tripleProduct, type Vector } from '../vector.js';
import type { FineVertices } from './fine-vertices.js';

const LEAST_SHARE = 0.1;

function determinantOf([origin, ...others]: Vector[]): number {
  const [u, v, w] = others.map((corner) => subtract(corner, origin));
  return tripleProduct(u, v, w);
}

/**
 * Whether the straight simplex through the vertices of a curved cell's child is inverted, or has next to none of the
 * child's measure. That happens in a layer that is thinner than its arcs are high, and ends when the child is short.
 */
export function isFlattened(coarse: Mesh, parent: number, vertices: FineVertices, child: readonly number[]): boolean {
  const map = cellMap(coarse, parent);
  const corners = cellVertices(coarse, parent);
  const places = child.map((vertex) => vertices.placeIn(corners, vertex));
  const center = corners.map((_, k) => places.reduce((sum, place) => sum + place[k] / places.length, 0));
  const curved = map.determinant(center) * determinantOf(places.map((place) => toVector(place.slice(1))));
  return curved > 0 && determinantOf(places.map((place) => map.position(place))) < LEAST_SHARE * curved;
}
