import { gaussJacobi, type QuadratureRule } from '@oseen/fem';
import { cellCount, cellVertices, MeshError, type Mesh } from '@oseen/geometry';
import { distance, pointOf, type Point } from '../points.js';

const GAUSS = gaussJacobi(6, 0);
/** Each rule is compiled on its own. */
const MAX_RULES = 1500;

const between = (a: Point, b: Point, t: number): Point => a.map((x, axis) => x + t * (b[axis] - x));

/** The parameters at which the segment from a to b crosses the unit circle, with 0 and 1. */
function breaks(a: Point, b: Point): number[] {
  const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
  const [square, half, rest] = [dx * dx + dy * dy, a[0] * dx + a[1] * dy, a[0] ** 2 + a[1] ** 2 - 1];
  const root = Math.sqrt(half * half - square * rest);
  return [0, ...[-root, root].map((sign) => (sign - half) / square).filter((t) => t > 1e-9 && t < 1 - 1e-9), 1];
}

/** Gauss points between each two breaks. `graded` draws those of the first piece towards 0, by t = s^3. */
const composite = (ends: readonly number[], graded = false): { point: number; weight: number }[] =>
  ends.slice(1).flatMap((end, k) =>
    GAUSS.map(({ point, weight }) => {
      const [power, width] = [graded && k === 0 ? 3 : 1, end - ends[k]];
      return { point: ends[k] + width * point ** power, weight: width * weight * power * point ** (power - 1) };
    }),
  );

/** A rule along rays from one vertex, for a triangle in units of the disc's radius, with the corner at the origin. */
function collapsedRule(vertices: readonly Point[], apex: number): QuadratureRule {
  const order = [0, 1, 2].map((k) => (apex + k) % 3);
  const [A, B, C] = order.map((k) => vertices[k]);
  const [a, b, c] = order.map((k) => [Number(k === 1), Number(k === 2)]);
  const atCorner = Math.hypot(...A) === 0;
  const nodes = composite(breaks(B, C)).flatMap((across) => {
    const ends = breaks(A, between(B, C, across.point));
    // Grading costs polynomial degree, so it is kept to the first quarter of the way to the circle.
    return composite(atCorner ? ends.toSpliced(1, 0, ends[1] / 4) : ends, atCorner).map((along) => ({
      point: between(a, between(b, c, across.point), along.point),
      weight: across.weight * along.weight * along.point,
    }));
  });
  return { points: nodes.map(({ point }) => point), weights: nodes.map(({ weight }) => weight) };
}

/**
 * The option `rule` for integrands that are singular at a corner and have a kink on the circle of a radius around it.
 * Cells far from both keep their ordinary rule.
 */
export function cornerRule(mesh: Mesh, corner: Point, radius: number): (cell: number) => QuadratureRule | undefined {
  const rules = new Map<number, QuadratureRule>();
  for (let cell = 0; cell < cellCount(mesh); cell++) {
    const vertices = Array.from(cellVertices(mesh, cell), (vertex) =>
      pointOf(mesh, vertex).map((x, axis) => (x - corner[axis]) / radius),
    );
    const radii = vertices.map((vertex) => Math.hypot(...vertex));
    const edges = vertices.map((vertex, k) => [vertex, vertices[(k + 1) % 3]]);
    const isCut = edges.some(([a, b]) => breaks(a, b).length > 2);
    const isNear = Math.min(...radii) < Math.max(...edges.map(([a, b]) => distance(a, b))) / 2;
    if (isCut || isNear) rules.set(cell, collapsedRule(vertices, radii.indexOf(Math.min(...radii))));
    if (rules.size > MAX_RULES)
      throw new MeshError(`The weight's circle cuts over ${MAX_RULES} cells. Choose a radius near the size of a cell.`);
  }
  return (cell) => rules.get(cell);
}
