import { MeshError, type Surface, type Vector } from '@oseen/geometry';
import { triangleOf } from '../half-edges.js';
import { addScaled, at, bounds, distance, dot, ORIGIN, scale } from '../space.js';
import { nearestTo } from '../surface/level-rims.js';
import { lidOf } from '../surface/lid.js';
import { openingOf } from '../surface/opening.js';
import { connect } from '../surface/orient.js';
import { cutFrom, trim } from '../surface/trim.js';
import { levelSet } from './level-set.js';

/** One branch of a bifurcation. */
export interface BranchOptions {
  /** By default 0.79 of the parent's, as Murray's law has it for equal branches. */
  readonly radius?: number;
  /** From the junction. By default that of the parent. */
  readonly length?: number;
  /** From the parent's axis, in degrees: 0 to 120, and 35 by default. */
  readonly angle?: number;
}

/** A parent vessel along z from the origin, and two branches in the plane y = 0. */
export interface BifurcationOptions {
  readonly radius: number;
  /** From the inlet to the junction. By default four diameters. */
  readonly length?: number;
  /** It leans towards +x. */
  readonly outlet1?: BranchOptions;
  /** It leans towards -x. */
  readonly outlet2?: BranchOptions;
  /**
   * A round sac between the branches. `offset` is from the junction to its centre, which by default lies half its
   * radius beyond the apex.
   */
  readonly aneurysm?: { readonly radius: number; readonly offset?: number };
}

/** All points within `radius` of a stretch of a line from the junction. */
interface Limb {
  readonly name: string;
  readonly direction: Vector;
  readonly radius: number;
  readonly from: number;
  readonly to: number;
}

/** The width of the fillets, and the spacing of the grid, over the least radius. */
const FILLET = 0.5;
const SPACING = 0.2;

function limbsOf({ radius, length = 8 * radius, aneurysm, ...branches }: BifurcationOptions): Limb[] {
  const tubes = (['outlet1', 'outlet2'] as const).map((name, i): Limb => {
    const { angle = 35, ...own } = branches[name] ?? {};
    if (!(angle >= 0 && angle <= 120))
      throw new MeshError(`The angle of ${name} lies between 0 and 120 degrees, unlike ${angle}.`);
    const turn = ((i === 0 ? angle : -angle) * Math.PI) / 180;
    return {
      name,
      direction: [Math.sin(turn), 0, Math.cos(turn)],
      radius: own.radius ?? radius / Math.cbrt(2),
      from: 0,
      to: own.length ?? length,
    };
  });
  const limbs: Limb[] = [{ name: 'inlet', direction: [0, 0, -1], radius, from: 0, to: length }, ...tubes];
  if (aneurysm) {
    const [first, second] = tubes.map(({ direction: [x, , z] }) => Math.atan2(x, z));
    const turn = (first + second) / 2;
    const apex = Math.max(...tubes.map((tube) => tube.radius)) / Math.sin(Math.min(Math.PI, first - second) / 2);
    const { offset = Math.max(radius, apex) + aneurysm.radius / 2 } = aneurysm;
    limbs.push({
      name: 'the aneurysm',
      direction: [Math.sin(turn), 0, Math.cos(turn)],
      radius: aneurysm.radius,
      from: offset,
      to: offset,
    });
  }
  const flawed = limbs.find((limb) => ![limb.radius, limb.to].every((value) => value > 0 && value < Infinity));
  if (flawed) throw new MeshError(`The radius and the length of ${flawed.name} must be positive numbers.`);
  return limbs;
}

const distanceTo = ({ direction, radius, from, to }: Limb, point: Vector): number =>
  distance(point, scale(Math.min(to, Math.max(from, dot(point, direction))), direction)) - radius;

/** The lesser of two values, rounded off where they differ by less than `width`. */
const smoothMin = (a: number, b: number, width: number): number =>
  Math.min(a, b) - Math.max(0, width - Math.abs(a - b)) ** 2 / (4 * width);

/** The closed surface of a bifurcation with rounded joints, whose caps are the patches inlet, outlet1 and outlet2. */
export function bifurcationSurface(options: BifurcationOptions): Surface {
  const limbs = limbsOf(options);
  const thinnest = Math.min(...limbs.map(({ radius }) => radius));
  const [fillet, spacing] = [FILLET * thinnest, SPACING * thinnest];
  const tubes = limbs
    .slice(0, 3)
    .map((limb) => ({ ...limb, center: scale(limb.to, limb.direction), normal: limb.direction }));
  // The tubes run on past their ends, where they are then cut.
  const parts = limbs.map((limb, i) => (i < 3 ? { ...limb, to: limb.to + 2 * spacing } : limb));
  for (const [i, tube] of tubes.entries()) {
    const other = parts.find((part, j) => j !== i && distanceTo(part, tube.center) < tube.radius + fillet);
    if (other)
      throw new MeshError(
        `At its end, ${tube.name} has not come clear of ${other.name}. Lengthen it, or widen the angle.`,
      );
  }
  const [sac] = limbs.slice(3);
  if (sac && tubes.every((tube) => distanceTo(tube, scale(sac.to, sac.direction)) > sac.radius)) {
    throw new MeshError('The aneurysm does not touch the vessel. Use a smaller offset.');
  }
  const corners = parts.flatMap(({ direction, radius, to }) =>
    [ORIGIN, scale(to, direction)].flatMap((end) =>
      [-1, 1].map((sign) => addScaled(end, sign * (radius + fillet + spacing), [1, 1, 1])),
    ),
  );
  const depth = (point: Vector): number =>
    parts.reduce((least, part) => smoothMin(least, distanceTo(part, point), fillet), Infinity);
  const closed = connect(levelSet(depth, bounds(corners), spacing));
  const cuts = tubes.flatMap((tube) => {
    const tip = addScaled(tube.center, tube.radius + 2 * spacing, tube.normal);
    const seed = triangleOf(
      closed.triangles.findIndex((vertex) => distance(at(closed.points, vertex), tip) < 2 * spacing),
    );
    return cutFrom(closed, [seed], tube, Infinity) ?? [];
  });
  const { points, triangles: wall, rims } = connect(trim(closed, cuts));
  const triangles = Array.from(wall);
  const patches = rims.map((rim, i) => {
    const lid = lidOf(points, wall, rim);
    const first = triangles.push(...lid) / 3 - lid.length / 3;
    const { name } = nearestTo(tubes, openingOf(points, rim).center);
    return { id: i + 1, name, triangles: Int32Array.from({ length: lid.length / 3 }, (_, k) => first + k) };
  });
  return {
    points: points.map((x, i) => (i % 3 === 2 ? x + tubes[0].to : x)),
    triangles: Int32Array.from(triangles),
    patches,
  };
}
