import { facetNormal, facetsPerCell } from '@oseen/geometry';
import { range } from '../language/expression.js';
import { facetRule } from '../quadrature/cell-rules.js';
import { localFacetNodes, type FunctionSpace } from '../spaces/function-space.js';

type Vector = readonly number[];

/** Facets whose normals differ by more than 40 degrees meet in an edge, and are not one curved wall. */
const CREASE = Math.cos((40 * Math.PI) / 180);
/** Directions closer than this angle are the same. */
const PARALLEL = 1e-4;

const dot = (a: Vector, b: Vector): number => a.reduce((sum, x, c) => sum + x * b[c], 0);
const addScaled = (a: Vector, s: number, b: Vector): Vector => a.map((x, c) => x + s * b[c]);
const unit = (a: Vector): Vector => a.map((x) => x / Math.hypot(...a));
const cosine = (a: Vector, b: Vector): number => dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));

/** What one facet says of the normal at one of its nodes. */
interface Share {
  readonly facet: number;
  readonly normal: Vector;
}

/**
 * For each node of a local facet, the rule that gives its share: the integral of phi n. The vertex functions of a
 * quadratic triangle have no integral, so there it is the normal at the node.
 */
function shareRules(
  space: FunctionSpace,
  side: number,
): { node: number; points: readonly Vector[]; weights: Vector }[] {
  const { reference, mesh } = space;
  const { points, weights } = facetRule(mesh.shape, side, reference.degree + mesh.dimension - 1);
  const shapes = points.map((point) => reference.tabulate(point));
  return localFacetNodes(space, side).map((node) => {
    const weighted = weights.map((weight, k) => weight * shapes[k][node]);
    return weighted.reduce((sum, weight) => sum + weight) > 1e-9
      ? { node, points, weights: weighted }
      : { node, points: [reference.nodes[node]], weights: [1] };
  });
}

/** Groups the shares of a node into smooth sheets. */
function sheetsOf(shares: readonly Share[]): Share[][] {
  return shares.reduce<Share[][]>((sheets, share) => {
    const joins = (sheet: Share[]): boolean => sheet.some(({ normal }) => cosine(normal, share.normal) > CREASE);
    return [...sheets.filter((sheet) => !joins(sheet)), [share, ...sheets.filter(joins).flat()]];
  }, []);
}

function orthonormal(vectors: readonly Vector[]): Vector[] {
  return vectors.reduce<Vector[]>((basis, vector) => {
    const rest = basis.reduce((left, known) => addScaled(left, -dot(left, known), known), vector);
    return Math.hypot(...rest) > PARALLEL ? [...basis, unit(rest)] : basis;
  }, []);
}

/** What `slipDirections` finds. */
export interface SlipDirections {
  /** For `Constraint.blocked`: one normal on a wall, two along an edge, and all directions in a corner. */
  readonly blocked: Map<number, Vector[]>;
  /** The facets that are not part of a plane. */
  readonly bent: Int32Array;
}

/**
 * The directions in which nodes may not move if no fluid is to cross some facets. They are the consistent normals of
 * Engelman, Sani and Gresho, Int. J. Numer. Methods Fluids 2 (1982) 225-238. Nodes that are tied share theirs.
 */
export function slipDirections(
  space: FunctionSpace,
  facets: Int32Array,
  leaders: ReadonlyMap<number, number> = new Map(),
): SlipDirections {
  const { mesh, cellNodes, nodesPerCell } = space;
  const sides = facetsPerCell(mesh);
  const rules = range(sides).map((side) => shareRules(space, side));
  const shares = new Map<number, Share[]>();
  for (const facet of facets) {
    const normalAt = facetNormal(mesh, facet);
    for (const { node: local, points, weights } of rules[facet % sides]) {
      const normal = points.reduce<Vector>(
        (sum, point, k) => addScaled(sum, weights[k], normalAt(point)),
        points[0].map(() => 0),
      );
      const node = cellNodes[Math.floor(facet / sides) * nodesPerCell + local];
      const leader = leaders.get(node) ?? node;
      shares.set(leader, [...(shares.get(leader) ?? []), { facet, normal }]);
    }
  }

  const blocked = new Map<number, Vector[]>();
  const curved = new Set(mesh.curved?.cells);
  const bent = new Set(
    facets.filter((facet) => {
      if (!curved.has(Math.floor(facet / sides))) return false;
      const normals = rules[facet % sides].map(({ node }) => facetNormal(mesh, facet)(space.reference.nodes[node]));
      return normals.some((normal) => differ(normal, normals[0]));
    }),
  );
  for (const [node, around] of shares) {
    const normals = sheetsOf(around).map((sheet) => {
      const mean = unit(sheet.map(({ normal }) => normal).reduce((sum, normal) => addScaled(sum, 1, normal)));
      for (const { facet, normal } of sheet) if (differ(normal, mean)) bent.add(facet);
      return mean;
    });
    blocked.set(node, orthonormal(normals));
  }
  return { blocked, bent: Int32Array.from(bent).sort() };
}

const differ = (a: Vector, b: Vector): boolean => cosine(a, b) < Math.cos(PARALLEL);
