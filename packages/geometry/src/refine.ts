import { createMesh } from './create-mesh.js';
import { cellMap, isCurved } from './curved/cell-map.js';
import { curvedEdges } from './curved/curved-cells.js';
import { numberEdges } from './edges.js';
import { checkCellLimit } from './mesh-error.js';
import { cellCount, vertexCount, verticesPerCell, type Mesh } from './mesh.js';
import { referenceCells } from './reference-cell.js';
import { facetVertices } from './topology.js';
import type { TupleIndex } from './tuple-index.js';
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

/** Adds the edges of a curved cell's children, with their midpoints on the cell's own quadratic map. */
function followCurve(
  coarse: Mesh,
  cell: number,
  nodes: Int32Array,
  children: number[],
  edges: { ends: number[]; midpoints: number[] },
): void {
  const map = cellMap(coarse, cell);
  const local = referenceCells[coarse.shape].edges;
  const between = [...map.corners.map((_, k) => [k, k]), ...local];
  const done = new Set<number>();
  for (let start = 0; start < children.length; start += map.corners.length) {
    for (const edge of local) {
      const [a, b] = edge.map((k) => children[start + k]);
      if (done.has(2 ** a + 2 ** b)) continue;
      done.add(2 ** a + 2 ** b);
      const place = map.corners.map(() => 0);
      for (const corner of [...between[a], ...between[b]]) place[corner] += 1 / 4;
      edges.ends.push(nodes[a], nodes[b]);
      edges.midpoints.push(...map.position(place).slice(0, coarse.dimension));
    }
  }
}

/** The vertices, followed by the midpoint of each edge. */
function finePoints(coarse: Mesh, edges: TupleIndex): Float64Array {
  const { dimension } = coarse;
  const points = new Float64Array(coarse.points.length + edges.size * dimension);
  points.set(coarse.points);
  edges.tuples().forEach((vertex, end) => {
    const start = coarse.points.length + (end >> 1) * dimension;
    for (let axis = 0; axis < dimension; axis++) points[start + axis] += points[vertex * dimension + axis] / 2;
  });
  const { ends, midpoints } = curvedEdges(coarse);
  for (let i = 0; 2 * i < ends.length; i++) {
    points.set(
      midpoints.slice(i * dimension, (i + 1) * dimension),
      coarse.points.length + edges.find(ends, 2 * i) * dimension,
    );
  }
  return points;
}

/**
 * Splits every triangle into 4 and every tetrahedron into 8, keeping boundaries and regions. New nodes follow the
 * quadratic map of a curved cell, and land on a round surface where the mesh knows one.
 */
export function refineUniformly(coarse: Mesh): Refinement {
  const { dimension } = coarse;
  const family = 2 ** dimension;
  const count = cellCount(coarse);
  checkCellLimit(family * count, 'The refined mesh');
  const { edges, cellEdges } = numberEdges(coarse);
  const firstNew = vertexCount(coarse);
  const points = finePoints(coarse, edges);

  const width = verticesPerCell(coarse);
  const edgesPerCell = cellEdges.length / count;
  const nodes = new Int32Array(width + edgesPerCell);
  const cells = new Int32Array(family * coarse.cells.length);
  const fineEdges = { ends: [], midpoints: [] };
  for (let cell = 0, next = 0; cell < count; cell++) {
    for (let k = 0; k < width; k++) nodes[k] = coarse.cells[cell * width + k];
    for (let k = 0; k < edgesPerCell; k++) nodes[width + k] = firstNew + cellEdges[cell * edgesPerCell + k];
    const children = dimension === 2 ? TRIANGLE_CHILDREN : tetrahedronChildren(points, nodes);
    for (const k of children) cells[next++] = nodes[k];
    if (isCurved(coarse, cell)) followCurve(coarse, cell, nodes, children, fineEdges);
  }

  const splitFacet = (facet: number): number[] => {
    const corners = facetVertices(coarse, facet);
    const middles = corners.map((vertex, k) => firstNew + edges.find([vertex, corners[(k + 1) % dimension]]));
    const facetNodes = [...corners, ...middles];
    return (dimension === 2 ? SEGMENT_CHILDREN : TRIANGLE_CHILDREN).map((k) => facetNodes[k]);
  };
  const split = <Part extends { facets: Int32Array }>(part: Part): Omit<Part, 'facets'> & { facets: number[] } => ({
    ...part,
    facets: Array.from(part.facets).flatMap(splitFacet),
  });
  const surfaces = { boundaries: coarse.boundaries.map(split), roundSurfaces: coarse.roundSurfaces?.map(split) };
  const regions = coarse.regions.map((tag) => ({
    ...tag,
    cells: new Int32Array(family * tag.cells.length).map((_, i) => family * tag.cells[i >> dimension] + (i % family)),
  }));
  const parents = new Int32Array(family * count).map((_, child) => child >> dimension);
  return { mesh: createMesh({ dimension, points, cells, regions, ...surfaces, curvedEdges: fineEdges }), parents };
}
