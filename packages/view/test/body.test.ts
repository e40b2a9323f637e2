import { Triangle, Vector3 } from 'three';
import { describe, expect, it } from 'vitest';
import { boxMesh, cellPosition } from '@oseen/geometry';
import { bodySurface, traceStreamlines } from '@oseen/view';
import { colorScale } from '@oseen/view/internal';

/** The area of the triangles of each boundary, with those of none under "cut". */
function areas(mesh, { points, triangles, boundaries }) {
  const sums = {};
  boundaries.forEach((boundary, k) => {
    const corners = [0, 1, 2].map((corner) => new Vector3().fromArray(points, 3 * triangles[3 * k + corner]));
    const name = mesh.boundaries[boundary]?.name ?? 'cut';
    sums[name] = (sums[name] ?? 0) + new Triangle(...corners).getArea();
  });
  return sums;
}

describe.each(['mirrored', 'tensor'])('the surface of a box (%s)', (pattern) => {
  it.each([0.37, 0.5])('is closed by a cut at x = %d, and knows where its points lie', (x) => {
    const mesh = boxMesh({ size: [1, 2, 3], cells: [2, 2, 2], pattern });
    const body = bodySurface(mesh, { subdivide: true, cut: { point: [x, 0, 0], normal: [1, 0, 0] } });
    const expected = { xmin: 6, cut: 6, ymin: 3 * x, ymax: 3 * x, zmin: 2 * x, zmax: 2 * x };
    expect(areas(mesh, body)).toEqual(
      Object.fromEntries(Object.entries(expected).map(([name, area]) => [name, expect.closeTo(area, 10)])),
    );
    body.cells.forEach((cell, k) => {
      const position = cellPosition(mesh, cell)([...body.reference.subarray(3 * k, 3 * k + 3)]);
      expect(new Vector3(...position).distanceTo(new Vector3().fromArray(body.points, 3 * k))).toBeLessThan(1e-9);
    });
  });

  it('has the edges of the cells, and not those of the triangles that draw them', () => {
    const { points, edges } = bodySurface(boxMesh({ size: [2, 2], cells: [2, 2], pattern }), { subdivide: true });
    let length = 0;
    for (let k = 0; k < edges.length; k += 2)
      length += Math.hypot(...[0, 1].map((axis) => points[2 * edges[k] + axis] - points[2 * edges[k + 1] + axis]));
    expect(length).toBeCloseTo(12 + (pattern === 'tensor' ? 0 : 4 * Math.SQRT2), 10);
  });
});

it('traces the helices of a swirling flow, in a box of any size', () => {
  const size = 1e-5;
  const mesh = boxMesh({ size: [2 * size, 2 * size, size], cells: [12, 12, 6], origin: [-size, -size, 0] });
  const velocityAt = ({ cell, reference }) => {
    const [x, y] = cellPosition(mesh, cell)(reference);
    return [-y / size, x / size, 0.3];
  };
  const { points, segments, speeds } = traceStreamlines(mesh, velocityAt, { lines: 12 });
  const radius = (k) => Math.hypot(points[3 * k], points[3 * k + 1]) / size;
  expect(segments.length).toBeGreaterThan(300);
  for (let k = 0; k < segments.length; k += 2) {
    const [from, to] = segments.subarray(k);
    expect(Math.abs(radius(to) - radius(from))).toBeLessThan(1e-3);
    expect(points[3 * to + 2]).toBeGreaterThan(points[3 * from + 2]);
    expect(speeds[from]).toBeCloseTo(Math.hypot(radius(from), 0.3), 9);
  }
});

it('takes a given range for the colours, and still gives the extremes', () => {
  expect(colorScale({ values: [2, 2], range: [0, 10] })).toMatchObject({
    kind: 'sequential',
    low: 0,
    high: 10,
    max: 2,
  });
});
