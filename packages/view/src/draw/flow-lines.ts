export type Point = readonly [number, number];

/** A vector at each pixel of a picture, row by row, pointing right and down. It is NaN off the surface. */
export interface PixelFlow {
  readonly width: number;
  readonly height: number;
  readonly right: Float32Array;
  readonly down: Float32Array;
}

function flowAt({ width, height, right, down }: PixelFlow, [x, y]: Point): Point {
  if (!(x >= 0 && x < width && y >= 0 && y < height)) return [NaN, NaN];
  const pixel = Math.floor(y) * width + Math.floor(x);
  return [right[pixel], down[pixel]];
}

function gridPoints({ width, height }: PixelFlow, spacing: number): Point[] {
  const line = (length: number): number[] =>
    Array.from({ length: Math.floor(length / spacing) }, (_, k) => (k + 0.5) * spacing + (length % spacing) / 2);
  return line(height).flatMap((y) => line(width).map((x): Point => [x, y]));
}

/** So many pixels along the flow, or against it, by the midpoint rule. NaN off the surface and where the flow is at rest. */
function advance(flow: PixelFlow, from: Point, pixels: number): Point {
  const move = (slopeAt: Point, length: number): Point => {
    const [u, v] = flowAt(flow, slopeAt);
    const scale = (pixels * length) / Math.hypot(u, v);
    return [from[0] + scale * u, from[1] + scale * v];
  };
  return move(move(from, 0.5), 1);
}

/**
 * Streamlines about `spacing` pixels apart, with a point at every pixel of their length. Each starts away from the
 * others and ends when it comes close to one, after Jobard and Lefer (1997), Creating evenly-spaced streamlines of
 * arbitrary density. The fastest places are seeded first.
 */
export function streamlines(flow: PixelFlow, spacing: number): Point[][] {
  const { width, height } = flow;
  const pixelOf = ([x, y]: Point): number => Math.floor(y) * width + Math.floor(x);
  const speedAt = (point: Point): number => Math.hypot(...flowAt(flow, point));
  const clearance = new Float32Array(width * height).fill(Infinity);
  const claim = ([x, y]: Point): void => {
    for (let row = Math.max(0, Math.ceil(y - spacing)); row < Math.min(height, y + spacing); row++) {
      for (let column = Math.max(0, Math.ceil(x - spacing)); column < Math.min(width, x + spacing); column++) {
        const distance = Math.sqrt((column - x) ** 2 + (row - y) ** 2);
        clearance[row * width + column] = Math.min(clearance[row * width + column], distance);
      }
    }
  };
  const trace = (seed: Point, sense: number, visits: Map<number, number>): Point[] => {
    const line: Point[] = [];
    for (let point = advance(flow, seed, sense); speedAt(point) > 0; point = advance(flow, point, sense)) {
      // A line also ends where it comes back to itself, round a vortex or into a sink.
      const patch = pixelOf([point[0] / 3, point[1] / 3]);
      const arc = sense * line.length;
      if (clearance[pixelOf(point)] < 0.45 * spacing || Math.abs(arc - (visits.get(patch) ?? arc)) > 8) break;
      if (!visits.has(patch)) visits.set(patch, arc);
      line.push(point);
    }
    return line;
  };
  const seeds = gridPoints(flow, spacing / 3).filter((seed) => speedAt(seed) > 0);
  const lines: Point[][] = [];
  for (const seed of seeds.sort((a, b) => speedAt(b) - speedAt(a))) {
    if (clearance[pixelOf(seed)] < spacing) continue;
    const visits = new Map<number, number>();
    const ahead = trace(seed, 1, visits);
    const line = [...trace(seed, -1, visits).reverse(), seed, ...ahead];
    if (line.length < 2 * spacing) continue;
    line.filter((_, k) => k % 3 === 0).forEach(claim);
    lines.push(line);
  }
  return lines;
}

/** Short streamlines through the points of a staggered grid, with lengths in proportion to the speed. */
export function streaks(flow: PixelFlow, spacing: number): Point[][] {
  const seeds = gridPoints(flow, spacing).map(([x, y]): Point => [
    x + (Math.floor(y / spacing) % 2 ? 0.25 : -0.25) * spacing,
    y,
  ]);
  const speeds = seeds.map((seed) => Math.hypot(...flowAt(flow, seed)) || 0);
  const fastest = Math.max(0, ...speeds);
  return seeds.flatMap((seed, k) => {
    if (!(speeds[k] > 0.05 * fastest)) return [];
    const stride = (0.3 * spacing * speeds[k]) / fastest;
    const [ahead, behind] = [stride, -stride].map((length) => {
      const next = advance(flow, seed, length);
      return [next, advance(flow, next, length)];
    });
    const line = [...behind.reverse(), seed, ...ahead].filter(([x]) => !Number.isNaN(x));
    return line.length > 1 ? [line] : [];
  });
}

/** The tail and tip of arrows on a grid, with lengths in proportion to the speed. */
export function arrows(flow: PixelFlow, spacing: number): Point[][] {
  const samples = gridPoints(flow, spacing).map((point) => ({ point, vector: flowAt(flow, point) }));
  const fastest = samples.reduce((most, { vector }) => Math.max(most, Math.hypot(...vector) || 0), 0);
  return samples
    .filter(({ vector }) => Math.hypot(...vector) > 0.05 * fastest)
    .map(({ point: [x, y], vector: [u, v] }) =>
      [-0.45, 0.45].map((end): Point => [x + (end * spacing * u) / fastest, y + (end * spacing * v) / fastest]),
    );
}
