import { createMesh } from '../mesh/create-mesh.js';
import { curvedEdges } from '../curved/curved-cells.js';
import { checkCellLimit, MeshError } from '../mesh/mesh-error.js';
import { cellCount, cellVertices, vertexCount, type Mesh } from '../mesh/mesh.js';
import { facetVertices } from '../mesh/topology.js';
import { gridLines } from './spacing.js';

/** The options of `extrude`. */
export interface ExtrusionOptions {
  /** The mesh runs from z = 0 to this. */
  readonly length: number;
  /** The number of layers. Each makes 3 tetrahedra of a triangle, or a hexahedron of a quadrilateral. */
  readonly cells: number;
  /** The thickness of the middle layer over that of the end layers. Default: 1. */
  readonly grading?: number;
}

const ENDS = ['zmin', 'zmax'];

const cellsPerPrism = ({ shape }: Mesh): number => (shape === 'triangle' ? 3 : 1);

function checkExtrusion(base: Mesh, { length, cells, grading = 1 }: ExtrusionOptions): void {
  if (base.dimension !== 2) throw new MeshError('Only a 2D mesh can be extruded, and this one is 3D.');
  if (![length, cells, grading].every((x) => x > 0 && x < Infinity) || !Number.isInteger(cells))
    throw new MeshError('An extrusion needs a positive length and grading, and a positive whole number of cells.');
  const taken = base.boundaries.find(({ name }) => ENDS.includes(name));
  if (taken) throw new MeshError(`The ends of an extrusion are called zmin and zmax. Rename "${taken.name}".`);
  checkCellLimit(cellsPerPrism(base) * cells * cellCount(base), 'The extrusion');
}

/**
 * Sweeps a 2D mesh along z. Its boundaries and regions keep their tags, and its arcs become cylinders. The
 * ends are the boundaries zmin and zmax, which match facet for facet, as do sides whose vertices are in like order.
 */
export function extrude(base: Mesh, options: ExtrusionOptions): Mesh {
  checkExtrusion(base, options);
  const { length, cells: layers, grading } = options;
  const heights = gridLines(layers, grading).map((z) => z * length);
  const stride = vertexCount(base);
  const points = heights.flatMap((z) =>
    Array.from({ length: stride }, (_, vertex) => [base.points[2 * vertex], base.points[2 * vertex + 1], z]).flat(),
  );

  // Neighbouring prisms cut their shared side alike if both take its vertices in one order. An order by position is
  // kept by a shift, so periodic sides still match; its direction is oblique, so that rounding decides no ties.
  const rank = (vertex: number): number => base.points[2 * vertex] + Math.SQRT2 * Math.E * base.points[2 * vertex + 1];
  const ordered = (vertices: Iterable<number>): number[] => [...vertices].sort((a, b) => rank(a) - rank(b) || a - b);
  /** The ends of a layer, the outer one first, so that the two halves mirror each other. */
  const layerEnds = Array.from({ length: layers }, (_, k) => (2 * k < layers ? [k, k + 1] : [k + 1, k]));
  const shape = base.shape === 'triangle' ? 'tetrahedron' : 'hexahedron';
  /** What fills the prisms over one cell or facet of the base. */
  const sweep = (vertices: number[]): number[] => {
    if (shape === 'hexahedron')
      return layerEnds.flatMap((_, k) => [k, k + 1].flatMap((level) => vertices.map((v) => v + level * stride)));
    const chain = ordered(vertices);
    return layerEnds.flatMap(([near, far]) =>
      chain.flatMap((_, k) => [
        ...chain.slice(0, k + 1).map((vertex) => vertex + near * stride),
        ...chain.slice(k).map((vertex) => vertex + far * stride),
      ]),
    );
  };
  const sweepFacets = (facets: Int32Array): number[] => [...facets].flatMap((f) => sweep(facetVertices(base, f)));

  const perCell = cellsPerPrism(base) * layers;
  const width = perCell * (shape === 'hexahedron' ? 8 : 4);
  const cells = new Int32Array(width * cellCount(base));
  for (let cell = 0; cell < cellCount(base); cell++) cells.set(sweep(cellVertices(base, cell)), width * cell);

  const curves = curvedEdges(base);
  const swept = { ends: [] as number[], midpoints: [] as number[] };
  for (let i = 0; i < curves.ends.length; i += 2) {
    const [a, b] = ordered(curves.ends.slice(i, i + 2));
    for (const [from, to] of [...heights.map((_, k) => [k, k]), ...layerEnds]) {
      swept.ends.push(a + from * stride, b + to * stride);
      swept.midpoints.push(curves.midpoints[i], curves.midpoints[i + 1], (heights[from] + heights[to]) / 2);
    }
  }

  const lastId = Math.max(0, ...base.boundaries.map(({ id }) => id));
  return createMesh({
    shape,
    dimension: 3,
    points,
    cells,
    curvedEdges: swept,
    boundaries: [
      ...base.boundaries.map((tag) => ({ ...tag, facets: sweepFacets(tag.facets) })),
      ...ENDS.map((name, end) => ({
        id: lastId + 1 + end,
        name,
        facets: base.cells.map((vertex) => vertex + end * layers * stride),
      })),
    ],
    regions: base.regions.map((tag) => ({
      ...tag,
      cells: [...tag.cells].flatMap((cell) => Array.from({ length: perCell }, (_, k) => perCell * cell + k)),
    })),
    roundSurfaces: base.roundSurfaces?.map(({ center, radius, facets }) => ({
      center: [...center, 0],
      radius,
      axis: [0, 0, 1],
      facets: sweepFacets(facets),
    })),
  });
}
