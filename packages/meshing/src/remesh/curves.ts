import { triangleOf } from '../half-edges.js';
import { cosDegrees, dot, norm, subtract, unit } from '../space.js';
import { WALL } from '../surface/vessel.js';
import { NO_CURVE, type Skin } from './skin.js';

/** The wall has a crease, and a curve a corner, where it turns by more than this. */
const SHARP = cosDegrees(55);
/** In sizes. Shorter creases are roughness, which the mesh smooths over. */
const SHORTEST_CREASE = 2;
const UNSORTED = -1;

/** The edges that start at a vertex and follow a curve. */
export const curvesAt = (skin: Skin, vertex: number): number[] =>
  skin.fan(vertex).filter((edge) => skin.curves[edge] !== NO_CURVE);

function isCorner(skin: Skin, vertex: number): boolean {
  const edges = curvesAt(skin, vertex);
  if (edges.length !== 2) return edges.length > 0;
  const [a, b] = edges.map((edge) => unit(subtract(skin.point(skin.end(edge)), skin.point(vertex))));
  return skin.curves[edges[0]] !== skin.curves[edges[1]] || -dot(a, b) < SHARP;
}

function isSharp(skin: Skin, edge: number): boolean {
  const [left, right] = [skin.areaVector(edge), skin.areaVector(skin.twins[edge])];
  // The normal of a triangle with next to no area is noise.
  return dot(unit(left), unit(right)) < SHARP && Math.min(norm(left), norm(right)) > 1e-6 * skin.length(edge) ** 2;
}

/** The edges of a curve through an edge, up to the nearest corners. */
function chainThrough(skin: Skin, first: number): number[] {
  const chain = [first];
  for (let edge of [first, skin.twins[first]]) {
    while (!skin.corners[skin.end(edge)]) {
      const back = skin.twins[edge];
      [edge] = curvesAt(skin, skin.end(edge)).filter((next) => next !== back);
      if (edge === first) return chain;
      chain.push(edge);
    }
  }
  return chain;
}

/** Marks the long creases of the wall as curves, numbered from `firstNumber`, and the corners of all curves. */
export function markCurves(skin: Skin, firstNumber: number): void {
  const sharp: number[] = [];
  for (let edge = 0; edge < skin.edgeCount; edge++) {
    const inWall = skin.regions[triangleOf(edge)] === WALL && skin.curves[edge] === NO_CURVE;
    if (inWall && skin.isDue(edge) && isSharp(skin, edge)) sharp.push(edge);
  }
  const markCorners = (): void =>
    skin.vertices().forEach((vertex) => (skin.corners[vertex] = Number(isCorner(skin, vertex))));
  for (const edge of sharp) skin.link(edge, skin.twins[edge], UNSORTED);
  markCorners();
  const chains: [edges: number[], isLong: boolean][] = [];
  for (const first of sharp) {
    if (skin.curves[first] !== UNSORTED) continue;
    const chain = chainThrough(skin, first);
    const length = chain.reduce((sum, edge) => sum + skin.length(edge) / skin.sizes[skin.triangles[edge]], 0);
    for (const edge of chain) skin.link(edge, skin.twins[edge], firstNumber + chains.length);
    chains.push([chain, length >= SHORTEST_CREASE]);
  }
  for (const [chain, isLong] of chains)
    if (!isLong) for (const edge of chain) skin.link(edge, skin.twins[edge], NO_CURVE);
  markCorners();
}

/** Frees a vertex from its creases, and from being a corner. It stays on a rim. Returns whether it was held. */
export function release(skin: Skin, vertex: number): boolean {
  const creases = curvesAt(skin, vertex).filter(
    (edge) => skin.regions[triangleOf(edge)] === skin.regions[triangleOf(skin.twins[edge])],
  );
  const wasHeld = creases.length > 0 || skin.corners[vertex] === 1;
  for (const edge of creases) skin.link(edge, skin.twins[edge], NO_CURVE);
  for (const edge of creases) skin.corners[skin.end(edge)] = Number(isCorner(skin, skin.end(edge)));
  skin.corners[vertex] = 0;
  return wasHeld;
}
