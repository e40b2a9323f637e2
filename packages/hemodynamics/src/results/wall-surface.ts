import { cellVertices, facetVertices, referenceCells, topology, type Mesh } from '@oseen/geometry';
import { lagrange, type FunctionSpace } from '@oseen/fem';

/** Some boundary facets as a surface of their own. */
export interface WallSurface {
  /** The mesh's number of each of its vertices. */
  readonly vertices: Int32Array;
  /** `dimension` coordinates per vertex. */
  readonly points: Float64Array;
  /** The triangles or segments, in its own numbers. A quadrilateral facet makes two triangles. */
  readonly cells: Int32Array;
}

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

/** The values of some nodes, with `width` for each. */
function gather(values: Float64Array, nodes: Int32Array, width: number): Float64Array {
  const result = new Float64Array(nodes.length * width);
  for (let k = 0; k < nodes.length; k++)
    for (let c = 0; c < width; c++) result[k * width + c] = values[nodes[k] * width + c];
  return result;
}

/** The vertices that also lie on a boundary facet outside the set. */
export function rimVertices(mesh: Mesh, facets: Int32Array): Set<number> {
  const own = new Set(facets);
  const others = topology(mesh).exteriorFacets.filter((facet) => !own.has(facet));
  return new Set(Array.from(others).flatMap((facet) => facetVertices(mesh, facet)));
}

const ROUNDING = 1e-12;

/** For each vertex of the surface, its linear hat function on the surface as weights on a space's nodes. */
export function hatFunctions(
  space: FunctionSpace,
  facets: Int32Array,
  { vertices }: WallSurface,
): Map<number, number>[] {
  const { mesh, reference, cellNodes, nodesPerCell } = space;
  const hats = new Map(Array.from(vertices, (vertex) => [vertex, new Map<number, number>()]));
  const sides = referenceCells[mesh.shape].facets;
  const linear = lagrange(1).on(mesh.shape);
  const vertexWeights = reference.nodes.map((node) => linear.tabulate(node));
  for (const facet of facets) {
    const [cell, side] = [Math.floor(facet / sides.length), sides[facet % sides.length]];
    const corners = cellVertices(mesh, cell);
    vertexWeights.forEach((weights, i) => {
      if (weights.some((weight, k) => weight > ROUNDING && !side.includes(k))) return;
      for (const k of side) {
        if (weights[k] > ROUNDING) hats.get(corners[k])?.set(cellNodes[cell * nodesPerCell + i], weights[k]);
      }
    });
  }
  return [...hats.values()];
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
