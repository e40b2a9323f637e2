import { createMesh } from './create-mesh.js';
import { numberEdges } from './edges.js';
import { checkCellLimit } from './mesh-error.js';
import { cellCount, vertexCount, verticesPerCell, type Mesh } from './mesh.js';
import { facetVertices } from './topology.js';
import { distance, pointAt } from './vector.js';

export interface Refinement {
  /** The vertices of the coarse mesh come first, under their old numbers. */
  readonly mesh: Mesh;
  /** For each fine cell, the coarse cell that it came from. */
  readonly parents: Int32Array;
}

// Children in terms of a cell's vertices followed by its edge midpoints. All are positively oriented.
const SEGMENT_CHILDREN = [0, 2, 2, 1];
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
function tetrahedronChildren(points: Float64Array, nodes: Int32Array): number[] {
  const lengths = TETRAHEDRON_SPLITS.map(({ diagonal: [a, b] }) =>
    distance(pointAt(points, 3, nodes[a]), pointAt(points, 3, nodes[b])),
  );
  return TETRAHEDRON_SPLITS[lengths.indexOf(Math.min(...lengths))].children;
}

/** Splits every triangle into 4 and every tetrahedron into 8, keeping boundaries and regions. */
export function refineUniformly(coarse: Mesh): Refinement {
  const { dimension } = coarse;
  const family = 2 ** dimension;
  const count = cellCount(coarse);
  checkCellLimit(family * count, 'The refined mesh');
  const { edges, cellEdges } = numberEdges(coarse);
  const firstNew = vertexCount(coarse);
  const points = new Float64Array((firstNew + edges.size) * dimension);
  points.set(coarse.points);
  edges.tuples().forEach((vertex, end) => {
    const start = (firstNew + (end >> 1)) * dimension;
    for (let axis = 0; axis < dimension; axis++) points[start + axis] += points[vertex * dimension + axis] / 2;
  });

  const width = verticesPerCell(coarse);
  const edgesPerCell = cellEdges.length / count;
  const nodes = new Int32Array(width + edgesPerCell);
  const cells = new Int32Array(family * coarse.cells.length);
  for (let cell = 0, next = 0; cell < count; cell++) {
    for (let k = 0; k < width; k++) nodes[k] = coarse.cells[cell * width + k];
    for (let k = 0; k < edgesPerCell; k++) nodes[width + k] = firstNew + cellEdges[cell * edgesPerCell + k];
    for (const k of dimension === 2 ? TRIANGLE_CHILDREN : tetrahedronChildren(points, nodes)) cells[next++] = nodes[k];
  }

  const splitFacet = (facet: number): number[] => {
    const corners = facetVertices(coarse, facet);
    const middles = corners.map((vertex, k) => firstNew + edges.find([vertex, corners[(k + 1) % dimension]]));
    const facetNodes = [...corners, ...middles];
    return (dimension === 2 ? SEGMENT_CHILDREN : TRIANGLE_CHILDREN).map((k) => facetNodes[k]);
  };
  const boundaries = coarse.boundaries.map((tag) => ({ ...tag, facets: Array.from(tag.facets).flatMap(splitFacet) }));
  const regions = coarse.regions.map((tag) => ({
    ...tag,
    cells: new Int32Array(family * tag.cells.length).map((_, i) => family * tag.cells[i >> dimension] + (i % family)),
  }));
  const parents = new Int32Array(family * count).map((_, child) => child >> dimension);
  return { mesh: createMesh({ dimension, points, cells, boundaries, regions }), parents };
}
