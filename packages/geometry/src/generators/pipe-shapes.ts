import { MeshError } from '../mesh/mesh-error.js';

/** A stretch of pipe, by default in the middle and two diameters long. */
export interface Stretch {
  readonly center?: number;
  readonly length?: number;
}

/** Changes to a straight pipe. Places along it are the z that they have before it is bent. */
export interface PipeShapes {
  /** `severity` is the part of the diameter that is lost at the throat, from 0 to 0.95. */
  readonly stenosis?: Stretch & { readonly severity: number };
  /** A fusiform one. `dilation` is the greatest diameter over the normal one, from 1 to 5. */
  readonly aneurysm?: Stretch & { readonly dilation: number };
  /** An arc of the axis towards x, of `angle` degrees, up to 180. By default it lies in the middle. */
  readonly bend?: { readonly radius: number; readonly angle: number; readonly start?: number };
}

type Ends = readonly [start: number, end: number];

function checkWithin(what: string, [from, to]: Ends, [start, end]: Ends): void {
  const slack = 1e-9 * (end - start);
  if (from <= to && from >= start - slack && to <= end + slack) return;
  const [a, b, c, d] = [from, to, start, end].map((z) => Number(z.toPrecision(6)));
  throw new MeshError(
    `The ${what} runs from ${a} to ${b}, but the pipe only from ${c} to ${d}. Move it, or lengthen the pipe.`,
  );
}

/** The factor on the radius along the pipe: one period of a cosine for each of the stenosis and the aneurysm. */
export function radiusFactor(
  { stenosis, aneurysm }: PipeShapes,
  stations: readonly number[],
  radiusAt: (z: number) => number,
): (z: number) => number {
  if (stenosis && !(stenosis.severity >= 0 && stenosis.severity <= 0.95)) {
    throw new MeshError(
      `A stenosis has a severity between 0 and 0.95, unlike ${stenosis.severity}. Half the diameter is 0.5.`,
    );
  }
  if (aneurysm && !(aneurysm.dilation >= 1 && aneurysm.dilation <= 5)) {
    throw new MeshError(`An aneurysm has a dilation between 1 and 5, unlike ${aneurysm.dilation}.`);
  }
  const ends: Ends = [stations[0], stations[stations.length - 1]];
  const bump = (what: string, height: number, stretch?: Stretch): ((z: number) => number) => {
    if (!stretch) return () => 1;
    const { center = (ends[0] + ends[1]) / 2, length = 4 * radiusAt(center) } = stretch;
    checkWithin(what, [center - length / 2, center + length / 2], ends);
    if (stations.filter((z) => Math.abs(z - center) < length / 2).length < 3) {
      throw new MeshError(`The ${what} spans fewer than four layers of cells. Use more layers along the pipe.`);
    }
    return (z) =>
      Math.abs(z - center) < length / 2 ? 1 + height * Math.cos((Math.PI * (z - center)) / length) ** 2 : 1;
  };
  const narrowing = bump('stenosis', -(stenosis?.severity ?? 0), stenosis);
  const widening = bump('aneurysm', (aneurysm?.dilation ?? 1) - 1, aneurysm);
  return (z) => narrowing(z) * widening(z);
}

/** Bends the points of a straight pipe, in place. Its axis keeps its length. */
export function bendPoints(points: Float64Array, bend: NonNullable<PipeShapes['bend']>, ends: Ends): void {
  const { radius, angle } = bend;
  if (!(angle >= 0 && angle <= 180)) throw new MeshError(`A bend turns by 0 to 180 degrees, unlike ${angle}.`);
  const arc = (radius * angle * Math.PI) / 180;
  const { start = (ends[0] + ends[1] - arc) / 2 } = bend;
  checkWithin('bend', [start, start + arc], ends);
  for (let i = 0; i < points.length; i += 3) {
    const inArc = Math.min(arc, Math.max(0, points[i + 2] - start));
    const [turn, straight, arm] = [inArc / radius, points[i + 2] - start - inArc, radius - points[i]];
    if (!(arm > 0)) throw new MeshError(`The radius of the bend, ${radius}, must exceed that of the pipe everywhere.`);
    points[i] = radius - arm * Math.cos(turn) + straight * Math.sin(turn);
    points[i + 2] = start + arm * Math.sin(turn) + straight * Math.cos(turn);
  }
}
