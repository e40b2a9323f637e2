import { simplexRule } from '@oseen/fem';
import {
  facetVertices,
  MeshError,
  referenceCells,
  surfaceMeasures,
  type CellLocation,
  type Mesh,
} from '@oseen/geometry';
import { denseLu } from '@oseen/linalg';
import { dot, minus, type Point } from '../points.js';

/** One side of an interface: a mesh of straight simplices, and its facets there. */
export interface Wetted {
  readonly mesh: Mesh;
  readonly facets: Int32Array;
}

/** A place on a facet. */
export interface FacetLocation extends CellLocation {
  readonly facetDiameter: number;
}

export interface InterfacePoint {
  readonly solid: FacetLocation;
  readonly fluid: FacetLocation;
  readonly weight: number;
  /** From the fluid into the solid. */
  readonly normal: readonly number[];
}

const mixed = (vectors: readonly Point[], shares: Point): number[] =>
  vectors[0].map((_, c) =>
    dot(
      shares,
      vectors.map((vector) => vector[c]),
    ),
  );

/** Facets face each other if they are this share of their size apart at most. */
const REACH = 0.2;
/** The share by which the two sides may differ in measure, as two polygons of one curve do. */
const MISFIT = 0.02;

function describe(mesh: Mesh, facet: number) {
  const d = mesh.dimension;
  const corners = facetVertices(mesh, facet).map((v) => [...mesh.points.subarray(v * d, (v + 1) * d)]);
  const diameter = Math.max(...corners.map((a, k) => Math.hypot(...minus(a, corners[(k + 1) % d]))));
  const { facets, vertices } = referenceCells[mesh.shape];
  const onCell = facets[facet % (d + 1)].map((v) => vertices[v]);
  const locate = (shares: Point): FacetLocation => ({
    cell: Math.floor(facet / (d + 1)),
    reference: mixed(onCell, shares),
    facetDiameter: diameter,
  });
  return { ...surfaceMeasures(mesh, [facet]), corners, diameter, locate };
}

type Facet = ReturnType<typeof describe>;

/** The barycentric coordinates of a point's projection on a facet. */
function projected({ corners: [origin, ...others] }: Facet, point: Point): number[] {
  const edges = others.map((corner) => minus(corner, origin));
  const gram = edges.flatMap((a) => edges.map((b) => dot(a, b)));
  const rest = [...denseLu(edges.length, gram).solve(edges.map((edge) => dot(edge, minus(point, origin))))];
  return [rest.reduce((left, share) => left - share, 1), ...rest];
}

/** Sutherland and Hodgman: the part of a segment or a convex polygon where one coordinate is not negative. */
function clipped(polygon: readonly Point[], axis: number, closed: boolean): Point[] {
  return polygon.flatMap((a, k) => {
    const b = closed ? polygon[(k + 1) % polygon.length] : (polygon[k + 1] ?? a);
    const share = a[axis] / (a[axis] - b[axis]);
    return [...(a[axis] >= 0 ? [a] : []), ...(a[axis] * b[axis] < 0 ? [mixed([a, b], [1 - share, share])] : [])];
  });
}

/** The simplices that two facets have in common. Each corner has its barycentric coordinates in the one, and then the other. */
function overlap(fluid: Facet, solid: Facet): Point[][] {
  const d = fluid.corners.length;
  let polygon: Point[] = solid.corners.map((corner, k) => [
    ...projected(fluid, corner),
    ...solid.corners.map((_, j) => Number(j === k)),
  ]);
  for (let axis = 0; axis < d; axis++) polygon = clipped(polygon, axis, d === 3);
  if (d === 2) return polygon.length === 2 ? [polygon] : [];
  return polygon.slice(2).map((corner, k) => [polygon[0], polygon[k + 1], corner]);
}

/** A rule of a degree on the common refinement of the two sides, which need not match. */
export function interfaceRule(solid: Wetted, fluid: Wetted, degree: number): InterfacePoint[] {
  const d = fluid.mesh.dimension;
  const { points, weights } = simplexRule(d - 1, degree);
  const [solids, fluids] = [solid, fluid].map(({ mesh, facets }) =>
    Array.from(facets, (facet) => describe(mesh, facet)),
  );
  const rule: InterfacePoint[] = [];
  for (const wet of fluids) {
    const [x, y, z = 0] = wet.centroid;
    for (const wall of solids) {
      const { centroid, diameter } = wall;
      const reach = wet.diameter + diameter;
      if (
        Math.abs(centroid[0] - x) > reach ||
        Math.abs(centroid[1] - y) > reach ||
        Math.abs((centroid[2] ?? 0) - z) > reach
      )
        continue;
      if (
        dot(wet.normal, wall.normal) > -0.7 ||
        Math.abs(dot(minus(centroid, wet.centroid), wet.normal)) > REACH * reach
      )
        continue;
      for (const simplex of overlap(wet, wall)) {
        const [a, b] = simplex.slice(1).map((corner) => minus(corner, simplex[0]));
        const size = d === 2 ? Math.abs(a[1]) : 2 * Math.abs(a[1] * b[2] - a[2] * b[1]);
        for (const [q, point] of size > 1e-12 ? points.entries() : []) {
          const shares = mixed(simplex, [point.reduce((left, share) => left - share, 1), ...point]);
          const weight = wet.measure * size * weights[q];
          rule.push({
            fluid: wet.locate(shares.slice(0, d)),
            solid: wall.locate(shares.slice(d)),
            weight,
            normal: wet.normal,
          });
        }
      }
    }
  }
  const shared = rule.reduce((sum, { weight }) => sum + weight, 0);
  const sides = [solids, fluids].map((facets) => facets.reduce((sum, { measure }) => sum + measure, 0));
  if (shared > 0 && sides.every((measure) => Math.abs(measure - shared) <= MISFIT * shared)) return rule;
  const [a, b, c] = [...sides, shared].map((measure) => measure.toPrecision(4));
  throw new MeshError(
    `The solid's interface measures ${a} and the fluid's ${b}, of which they share ${c}. The two must touch, all along both.`,
  );
}
