import { facetVertices, referenceCells, topology, vertexCount, verticesPerCell, type Mesh } from '@oseen/geometry';
import { haloOf, lagrange, type FunctionSpace } from '@oseen/fem';
import { localFacetNodes, shareOf } from '@oseen/fem/internal';
import { gather } from '@oseen/geometry/internal';
import { patternOf, sharedBlock, SparseMatrix, type EntryVisitor } from '@oseen/linalg';

/** Some boundary facets as a surface of their own. */
export interface WallSurface {
  /** The mesh's number of each of its vertices. */
  readonly vertices: Int32Array;
  /** `dimension` coordinates per vertex. */
  readonly points: Float64Array;
  /** The triangles or segments, in its own numbers. A quadrilateral facet makes two triangles. */
  readonly cells: Int32Array;
}

/** Some boundary facets with vertices of their own. */
export function wallSurface(mesh: Mesh, facets: Int32Array): WallSurface {
  const { dimension } = mesh;
  const corners = Array.from(facets).flatMap((facet) => {
    const own = facetVertices(mesh, facet);
    return own.length === 4 ? [0, 1, 2, 0, 2, 3].map((k) => own[k]) : own;
  });
  const vertices = Int32Array.from(new Set(corners)).sort();
  const own = new Map(Array.from(vertices, (vertex, k) => [vertex, k]));
  const cells = Int32Array.from(corners, (vertex) => own.get(vertex) ?? -1);
  return { vertices, points: gather(mesh.points, vertices, dimension), cells };
}

/** The vertices that also lie on a boundary facet outside the set. */
export function rimVertices(mesh: Mesh, facets: Int32Array): Set<number> {
  const own = new Set(facets);
  const others = topology(mesh).exteriorFacets.filter((facet) => !own.has(facet));
  return new Set(Array.from(others).flatMap((facet) => facetVertices(mesh, facet)));
}

const ROUNDING = 1e-12;

/** Takes loads on a space's nodes to loads on the surface's vertices, by their linear hat functions. The caller owns it. */
export function hatFunctions(space: FunctionSpace, facets: Int32Array, { vertices }: WallSurface): SparseMatrix {
  const { mesh, reference, cellNodes, nodesPerCell } = space;
  const rowOf = new Int32Array(vertexCount(mesh));
  vertices.forEach((vertex, row) => (rowOf[vertex] = row));
  const linear = lagrange(1).on(mesh.shape);
  const shares = referenceCells[mesh.shape].facets.map((corners, side) =>
    localFacetNodes(space, side).flatMap((node) => {
      const weights = linear.tabulate(reference.nodes[node]);
      return corners.filter((k) => weights[k] > ROUNDING).map((corner) => ({ node, corner, weight: weights[corner] }));
    }),
  );
  const forEachShare = (visit: EntryVisitor): void => {
    const corners = verticesPerCell(mesh);
    for (const facet of facets) {
      const cell = Math.floor(facet / shares.length);
      for (const { node, corner, weight } of shares[facet % shares.length])
        visit(rowOf[mesh.cells[cell * corners + corner]], cellNodes[cell * nodesPerCell + node], weight);
    }
  };
  using pattern = patternOf(vertices.length, space.nodeCount, forEachShare);
  const hats = new SparseMatrix(pattern, sharedBlock(space.components));
  forEachShare((row, column, weight) => (hats.values[pattern.position(row, column)] = weight));
  return hats;
}

/** The node of a space of degree 1 at each of the surface's vertices. */
function nodesAt({ mesh, cellNodes }: FunctionSpace, { vertices }: WallSurface): Int32Array {
  const nodeOf = new Int32Array(vertexCount(mesh));
  for (let k = 0; k < cellNodes.length; k++) nodeOf[mesh.cells[k]] = cellNodes[k];
  return vertices.map((vertex) => nodeOf[vertex]);
}

/** Picks the values at the surface's vertices from those of a space of degree 1. */
export function vertexValues(linear: FunctionSpace, surface: WallSurface): (values: Float64Array) => Float64Array {
  const nodes = nodesAt(linear, surface);
  return (values) => gather(values, nodes, linear.components);
}

/** Replaces values of such a space at the surface's vertices by those that the vertices' owners have. */
export function agreement(linear: FunctionSpace, surface: WallSurface): (values: Float64Array) => Float64Array {
  if (!shareOf(linear.mesh)) return (values) => values;
  const [nodes, all, n] = [nodesAt(linear, surface), new Float64Array(linear.size), linear.components];
  return (values) => {
    for (let k = 0; k < nodes.length; k++) for (let c = 0; c < n; c++) all[nodes[k] * n + c] = values[k * n + c];
    return gather(haloOf(linear).update(all), nodes, n);
  };
}

/** Gives each vertex the sum of the values at the corners of the facets around it. */
export function spread({ cells, vertices }: WallSurface, dimension: number, values: Float64Array): Float64Array {
  const width = values.length / vertices.length;
  const sums = new Float64Array(values.length);
  for (let start = 0; start < cells.length; start += dimension) {
    for (let c = 0; c < width; c++) {
      let sum = 0;
      for (let k = start; k < start + dimension; k++) sum += values[cells[k] * width + c];
      for (let k = start; k < start + dimension; k++) sums[cells[k] * width + c] += sum;
    }
  }
  return sums;
}
