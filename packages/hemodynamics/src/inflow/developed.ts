import { assembleMatrix, assembleVector, dot, functionSpace, grad, normal, term } from '@oseen/fem';
import { facetNodes, Field, interpolate, lagrange } from '@oseen/fem';
import { facetsPerCell, topology, verticesPerCell, type Mesh } from '@oseen/geometry';
import { cg, toCsr } from '@oseen/linalg';
import { HemodynamicsError } from '../hemodynamics-error.js';
import { capOf, type Cap } from './cap.js';

const rowsOf = (table: Int32Array | Float64Array, width: number, rows: number[]): number[] =>
  rows.flatMap((row) => [...table.subarray(row * width, (row + 1) * width)]);

/** Some cells alone, in the order given, so that a matrix on them does not cost the whole mesh's pattern. */
function layerOf(mesh: Mesh, cells: number[]): Mesh {
  const { shape, dimension, points, curved } = mesh;
  const vertices = Int32Array.from(rowsOf(mesh.cells, verticesPerCell(mesh), cells));
  const layer = { shape, dimension, points, cells: vertices, boundaries: [], regions: [] };
  if (!curved) return layer;
  const places = cells.map((cell) => curved.cells.indexOf(cell));
  const kept = places.filter((place) => place >= 0);
  const midpoints = Float64Array.from(rowsOf(curved.midpoints, curved.midpoints.length / curved.cells.length, kept));
  return { ...layer, curved: { cells: Int32Array.from(places.keys()).filter((k) => places[k] >= 0), midpoints } };
}

/** Nodes that are facets' means do not reach the rim, so they take their shape from quadratic elements, which do. */
function meansOfQuadratic({ space, facets, wallNodes, free, inwards }: Cap): Float64Array {
  const { mesh, components } = space;
  const onWall = new Set(wallNodes);
  const walls = topology(mesh).exteriorFacets.filter((facet) => onWall.has(facetNodes(space, [facet])[0]));
  const quadratic = new Field(functionSpace(mesh, lagrange(2), components));
  const cap = capOf({ space: quadratic.space, facets, wallNodes: facetNodes(quadratic.space, walls) });
  cap.impose(1, developedShape(cap), quadratic.values);
  const speeds = interpolate(functionSpace(mesh, space.element), dot(quadratic, [...inwards]), { facets });
  return Float64Array.from(free, (node) => speeds[node]);
}

/**
 * Steady flow in a straight duct of the cap's section: -laplacian w = 1 along the cap, with w = 0 on the wall.
 * Any other edge of the cap is a line of symmetry.
 */
export function developedShape(cap: Cap): Float64Array {
  const { space, facets: capFacets, free, rim } = cap;
  if (space.reference.functionals) return meansOfQuadratic(cap);
  const perCell = facetsPerCell(space.mesh);
  const cells = Array.from(capFacets, (facet) => Math.floor(facet / perCell));
  const facets = capFacets.map((facet, k) => k * perCell + (facet % perCell));
  const layer = functionSpace(layerOf(space.mesh, cells), space.element);
  const n = normal(layer.mesh);
  using stiffness = assembleMatrix(layer, layer, (w, v) => [
    term('tangential diffusion', dot(grad(w), grad(v)).minus(dot(grad(w), n).times(dot(grad(v), n))), { facets }),
  ]);
  const load = assembleVector(layer, (v) => [term('load', v, { facets })]);

  const places = new Map(Array.from(free, (node, k) => [node, k]));
  const unknown = new Int32Array(layer.nodeCount);
  rowsOf(space.cellNodes, space.nodesPerCell, cells).forEach((node, k) => {
    unknown[layer.cellNodes[k]] = places.get(node) ?? -1;
  });
  using matrix = toCsr({
    rows: free.length,
    columns: free.length,
    forEachEntry: (visit) =>
      stiffness.forEachEntry((i, j, value) => {
        if (unknown[i] >= 0 && unknown[j] >= 0) visit(unknown[i], unknown[j], value);
      }),
  });
  const [b, shape] = [new Float64Array(free.length), new Float64Array(free.length)];
  unknown.forEach((k, node) => {
    if (k >= 0) b[k] = load[node];
  });
  if (rim.length > 0 && cg(matrix, b, shape, { tolerance: 1e-10, maxIterations: 100 + 10 * b.length }).converged) {
    return shape;
  }
  throw new HemodynamicsError(
    'The inlet, or a piece of it, touches no wall, so it has no developed profile. Choose the plug profile.',
  );
}
