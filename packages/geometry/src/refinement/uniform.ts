import type { Mesh } from '../mesh/mesh.js';
import { referenceCells, type ReferenceCell } from '../mesh/reference-cell.js';
import { distance, pointAt } from '../vector.js';
import { fixedCut, subdivide, type Refinement, type Subdivision } from './refinement.js';

// Children in terms of a cell's vertices followed by its edge midpoints. All are positively oriented.
const TRIANGLE_CHILDREN = [0, 3, 5, 3, 1, 4, 5, 4, 2, 3, 4, 5];
const TETRAHEDRON_CORNERS = [0, 4, 6, 7, 4, 1, 5, 8, 6, 5, 2, 9, 7, 8, 9, 3];

/** The three ways to cut the inner octahedron: a diagonal, and the ring of midpoints round it. */
const TETRAHEDRON_SPLITS = [
  { diagonal: [4, 9], ring: [5, 6, 7, 8] },
  { diagonal: [5, 7], ring: [4, 8, 9, 6] },
  { diagonal: [6, 8], ring: [4, 5, 9, 7] },
].map(({ diagonal, ring }) => ({
  diagonal,
  children: [...TETRAHEDRON_CORNERS, ...ring.flatMap((node, k) => [...diagonal, node, ring[(k + 1) % 4]])],
}));

/** Cutting along the shortest diagonal keeps the quality bounded (Zhang, Houston J. Math. 21, 1995). */
function tetrahedronChildren(points: Float64Array, nodes: number[]): number[] {
  const lengths = TETRAHEDRON_SPLITS.map(({ diagonal: [a, b] }) =>
    distance(pointAt(points, 3, nodes[a]), pointAt(points, 3, nodes[b])),
  );
  return TETRAHEDRON_SPLITS[lengths.indexOf(Math.min(...lengths))].children;
}

const simplexCut =
  ({ edges }: ReferenceCell): Subdivision['cut'] =>
  (corners, vertices) => {
    const nodes = corners.concat(edges.map(([a, b]) => vertices.meanOf([corners[a], corners[b]])));
    return (corners.length === 3 ? TRIANGLE_CHILDREN : tetrahedronChildren(vertices.points, nodes)).map(
      (k) => nodes[k],
    );
  };

/** Child c has its vertex k halfway between vertices c and k: the mean of the edge, face or cell that those span. */
function tensorCut({ vertices }: ReferenceCell): Subdivision['cut'] {
  const spanned = (from: readonly number[], to: readonly number[]): number[] =>
    vertices.flatMap((at, k) => (at.every((x, axis) => x === from[axis] || x === to[axis]) ? [k] : []));
  return fixedCut(vertices.flatMap((from) => vertices.map((to) => spanned(from, to))));
}

/**
 * Splits every cell into 4 of its shape, or 8 in 3D, keeping boundaries and regions. New nodes follow the map of
 * their cell, and land on a round surface where the mesh knows one.
 */
export function refineUniformly(coarse: Mesh): Refinement {
  const reference = referenceCells[coarse.shape];
  const cut = reference.isSimplex ? simplexCut(reference) : tensorCut(reference);
  return subdivide(coarse, { shape: coarse.shape, family: 2 ** coarse.dimension, cut });
}
