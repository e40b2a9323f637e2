import { partition, symmetricWidths } from './spacing.js';

/** `count` evenly spaced nodes, numbered from `first`, the first at the angle `phase` (in turns). */
export interface Ring {
  readonly radius: number;
  readonly count: number;
  readonly phase: number;
  readonly first: number;
}

/** The height of an equilateral triangle over its side. */
const HEIGHT = Math.sqrt(3) / 2;

/** The fewest intervals, of the relative widths that `widths` gives, that span about `span` times the widest. */
function fill(span: number, widths: (count: number) => number[]): number[] {
  for (let count = Math.max(1, Math.floor(span)); ; count++) {
    const trial = widths(count);
    if (trial.reduce((sum, width) => sum + width) >= (span - 0.5) * Math.max(...trial)) return partition(trial);
  }
}

/** Ring radii from the centre outwards, passing through every wall radius and `grading` times closer beside each. */
function ringRadii(walls: readonly number[], around: number, grading: number): number[] {
  const spacing = (HEIGHT * 2 * Math.PI) / around;
  const coreWidths = (count: number): number[] =>
    Array.from({ length: count }, (_, i) => grading ** -((i / Math.max(1, count - 1)) ** 2));
  const radii = fill(1 / spacing, coreWidths).map((fraction) => fraction * walls[0]);
  // Further out every ring has `around` nodes, so cells keep their shape if the radii grow geometrically.
  for (let k = 1; k < walls.length; k++) {
    const ratio = walls[k] / walls[k - 1];
    const fractions = fill(Math.log(ratio) / spacing, (count) => symmetricWidths(count, grading));
    radii.push(...fractions.slice(1, -1).map((fraction) => walls[k - 1] * ratio ** fraction), walls[k]);
  }
  return radii;
}

/** The rings of nested discs with the ascending radii `walls`, each with `around` nodes on its rim. */
export function discRings(walls: readonly number[], around: number, grading: number): Ring[] {
  const radii = ringRadii(walls, around, grading);
  const inwards = [{ radius: radii[radii.length - 1], count: around, phase: 0 }];
  for (const radius of radii.slice(0, -1).reverse()) {
    const outer = inwards[inwards.length - 1];
    const count = radius === 0 ? 1 : Math.max(4, Math.round(around * Math.min(1, radius / walls[0])));
    // Staggered nodes would make the triangles between close rings obtuse.
    const close = radius > 0 && outer.radius - radius < (0.55 * 2 * Math.PI * outer.radius) / outer.count;
    inwards.push(close ? { ...outer, radius } : { radius, count, phase: outer.phase + 0.5 / outer.count });
  }
  let first = 0;
  return inwards.reverse().map((ring) => ({ ...ring, first: (first += ring.count) - ring.count }));
}

/** Fills the gap between two rings, walking round both and taking whichever edge comes next. */
export function stitch(inner: Ring, outer: Ring): number[][] {
  const node = (ring: Ring, i: number): number => ring.first + (((i % ring.count) + ring.count) % ring.count);
  const nextEdge = (ring: Ring, i: number): number => ring.phase + (i + 0.5) / ring.count;
  const triangles: number[][] = [];
  let i = Math.round((outer.phase - inner.phase) * inner.count);
  const last = inner.count > 1 ? i + inner.count : i;
  for (let o = 0; o < outer.count || i < last;) {
    const alongOuter = i === last || (o < outer.count && nextEdge(outer, o) <= nextEdge(inner, i));
    triangles.push([node(inner, i), node(outer, o), alongOuter ? node(outer, ++o) : node(inner, ++i)]);
  }
  return triangles;
}
