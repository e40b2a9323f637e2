import { cellCount, cellMeasure, cellVertices, pointLocator, type CellLocation, type Mesh } from '@oseen/geometry';
import type { Lines } from '../report.js';

/** Streamlines, with the speed along them. */
export interface TracedLines extends Lines {
  readonly points: Float64Array;
  readonly segments: Int32Array;
  /** At each point. */
  readonly speeds: Float64Array;
}

/** The options of `traceStreamlines`. */
export interface TracingOptions {
  /** Default: 60. */
  readonly lines?: number;
  /** The most that a line takes each way. Default: 80. */
  readonly steps?: number;
}

const GOLDEN = (Math.sqrt(5) - 1) / 2;

/**
 * Streamlines through the centres of cells from all over a mesh, by the midpoint rule in steps of about a cell. The
 * seeds depend on the mesh alone, so the lines of a changing flow move smoothly.
 */
export function traceStreamlines(
  mesh: Mesh,
  velocityAt: (location: CellLocation) => readonly number[],
  { lines = 60, steps = 80 }: TracingOptions = {},
): TracedLines {
  const { dimension } = mesh;
  const locator = pointLocator(mesh);
  const sample = (
    point: number[],
  ): { point: number[]; cell: number; velocity: readonly number[]; speed: number } | undefined => {
    const location = locator.locate(point);
    const velocity = location ? velocityAt(location) : [];
    const speed = Math.hypot(...velocity);
    return location && speed > 0 && speed < Infinity ? { point, cell: location.cell, velocity, speed } : undefined;
  };
  type Sample = NonNullable<ReturnType<typeof sample>>;
  const moved = ({ point }: Sample, { velocity, speed }: Sample, length: number): Sample | undefined =>
    sample(point.map((x, axis) => x + (length * velocity[axis]) / speed));
  const trace = (seed: Sample, sense: number): Sample[] => {
    const line: Sample[] = [];
    for (let at: Sample | undefined = seed; at && line.length < steps;) {
      const length: number = sense * cellMeasure(mesh, at.cell) ** (1 / dimension);
      const middle: Sample | undefined = moved(at, at, length / 2);
      at = middle && moved(at, middle, length);
      if (at) line.push(at);
    }
    return line;
  };

  const [points, segments, speeds]: number[][] = [[], [], []];
  for (let k = 1; k <= lines; k++) {
    const vertices = [...cellVertices(mesh, Math.floor(((k * GOLDEN) % 1) * cellCount(mesh)))];
    const center = Array.from({ length: dimension }, (_, axis) =>
      vertices.reduce((sum, vertex) => sum + mesh.points[dimension * vertex + axis] / vertices.length, 0),
    );
    const seed = sample(center);
    if (!seed) continue;
    [...trace(seed, -1).reverse(), seed, ...trace(seed, 1)].forEach(({ point, speed }, along) => {
      if (along > 0) segments.push(speeds.length - 1, speeds.length);
      points.push(...point);
      speeds.push(speed);
    });
  }
  return { points: Float64Array.from(points), segments: Int32Array.from(segments), speeds: Float64Array.from(speeds) };
}
