import { facetsPerCell, type FacetMatch } from '@oseen/geometry';
import { range } from '../language/expression.js';
import { localFacetNodes, nodePoint, type FunctionSpace } from '../spaces/function-space.js';

/**
 * `Constraint.leaders` for a space that repeats across matched boundaries. Where several directions share an edge or a
 * corner, all its images follow one node.
 */
export function periodicLeaders(space: FunctionSpace, matches: readonly FacetMatch[]): Map<number, number> {
  if (matches.length === 0) return new Map();
  const sides = facetsPerCell(space.mesh);
  const local = range(sides).map((side) => localFacetNodes(space, side));
  const nodesOf = (facet: number): number[] =>
    local[facet % sides].map((i) => space.cellNodes[Math.floor(facet / sides) * space.nodesPerCell + i]);
  const parents = new Map<number, number>();
  const leaderOf = (node: number): number => {
    const parent = parents.get(node);
    return parent === undefined ? node : leaderOf(parent);
  };

  for (const { facets, images, shift } of matches) {
    facets.forEach((facet, k) => {
      const candidates = nodesOf(images[k]);
      for (const node of nodesOf(facet)) {
        const target = nodePoint(space, node).map((x, axis) => x + shift[axis]);
        const gaps = candidates.map((other) => Math.hypot(...nodePoint(space, other).map((x, c) => x - target[c])));
        const [a, b] = [node, candidates[gaps.indexOf(Math.min(...gaps))]].map(leaderOf);
        if (a !== b) parents.set(Math.max(a, b), Math.min(a, b));
      }
    });
  }
  return new Map([...parents.keys()].map((node) => [node, leaderOf(node)]));
}
