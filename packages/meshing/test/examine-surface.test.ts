import { boundarySurface, boxMesh, pipeMesh } from '@oseen/geometry';
import { endsOf, examineSurface, fillSurface, findCaps } from '@oseen/meshing';
import { seededRandom } from '@oseen/tools/testing';
import { describe, expect, test } from 'vitest';
import { coil, moved, revolve, surfaceOf, sweep, tilt, together, triples, tube } from './surfaces.js';

/** The area of a regular polygon of 24 sides in the unit circle. */
const POLYGON = 12 * Math.sin(Math.PI / 12);

test('a soup of rounded, reversed and repeated triangles is the surface that it came from', () => {
  const random = seededRandom(3);
  const points = triples(tube().points);
  const corners = triples(tube().triangles).map((triangle) => (random() < 0.5 ? triangle : triangle.toReversed()));
  const loose = [...corners, corners[5], [0, 0, 1]]
    .flat()
    .map((vertex) => points[vertex].map((x) => x + 1e-6 * random()));
  const report = examineSurface(surfaceOf(loose, triples(loose.map((_, i) => i))));
  expect(report).toMatchObject({ vertices: 24 * 13, triangles: 24 * 24, caps: [], defects: [] });
  expect(report.volume).toBeCloseTo((4 * POLYGON * (1 + 0.8 + 0.64)) / 3, 4);
  expect(report.openings.map(({ area }) => area)).toEqual(
    [POLYGON, 0.64 * POLYGON].map((area) => expect.closeTo(area, 4)),
  );
  expect(report.openings.map(({ normal }) => normal[2])).toEqual([expect.closeTo(-1), expect.closeTo(1)]);
});

describe('caps', () => {
  const pipe = boundarySurface(pipeMesh({ radius: (z) => 1 - z / 20, length: 4, around: 12, along: 4 }));
  const [wide, narrow, wall] = pipe.patches;

  test.each([1e-6, 1, 1e6])('are found from the shape alone, at a scale of %d', (factor) => {
    const caps = findCaps({ ...moved(pipe, (point) => tilt(point).map((x) => factor * x)), patches: [] });
    expect(caps.map(({ triangles }) => triangles)).toEqual([wide.triangles, narrow.triangles]);
  });

  test('may have a rounded rim, but a dome or a step is none', () => {
    const arc = (radius, center, z) =>
      Array.from({ length: 9 }, (_, k) => [
        center + radius * Math.sin((k * Math.PI) / 16),
        z - radius * Math.cos((k * Math.PI) / 16),
      ]);
    const rounded = [
      [0, 0],
      ...arc(0.2, 0.8, 0.2),
      [1, 1],
      [1, 3],
      [2, 3],
      [2, 5],
      ...arc(2, 0, 0)
        .map(([r, z]) => [r, 6 - z])
        .reverse(),
    ];
    expect(findCaps(revolve(rounded)).map(({ center }) => center[2])).toEqual([expect.closeTo(0, 1)]);
  });

  test('of a duct are its ends, not its sides', () => {
    const duct = { ...boundarySurface(boxMesh({ size: [1, 2, 3], cells: [2, 2, 2] })), patches: [] };
    expect(findCaps(duct).map(({ area }) => area)).toEqual([expect.closeTo(2), expect.closeTo(2)]);
  });

  test('give the inlet by a guess that is told, unless the source names it', () => {
    const ends = (patches) => {
      const notices = [];
      const heights = endsOf({ ...pipe, patches }, { onNotice: (notice) => notices.push(notice) }).map(
        ({ name, center }) => [name, Math.round(center[2]) + 0],
      );
      return [Object.fromEntries(heights), notices.join(' ')];
    };
    expect(ends([])).toEqual([{ inlet: 0, outlet1: 4 }, expect.stringMatching(/inlet is .* guess/)]);
    expect(ends([{ ...narrow, name: 'cap_inflow' }])).toEqual([
      { inlet: 4, outlet1: 0 },
      expect.not.stringMatching(/guess/),
    ]);
    expect(ends([wide, { ...wall, triangles: Int32Array.of(...wall.triangles, ...narrow.triangles) }])[0]).toEqual({
      inlet: 0,
      outlet1: 4,
    });
    expect(ends([{ ...wall, name: 'inlet' }])[1]).toMatch(/"inlet" is not one flat disc/);
  });

  test('are not made of a missing triangle', () => {
    const notices = [];
    const holed = { ...tube(), triangles: tube().triangles.filter((_, i) => Math.floor(i / 3) !== 300) };
    expect(endsOf(holed, { onNotice: (notice) => notices.push(notice) })).toHaveLength(2);
    expect(notices[0]).toMatch(/Closed a small hole in the wall at \(/);
  });
});

describe('defects', () => {
  const [points, triangles] = [triples(tube().points), triples(tube().triangles)];
  const moebius = sweep(2, 12, (s, side) => {
    const arm = 3 + side * Math.cos(Math.PI * s);
    return [arm * Math.cos(2 * Math.PI * s), arm * Math.sin(2 * Math.PI * s), side * Math.sin(Math.PI * s)];
  });
  // A sweep with two points round it has each quadrilateral twice.
  const strip = { ...moebius, triangles: moebius.triangles.filter((_, i) => i % 12 < 6) };
  const dented = points.map((point, vertex) => (vertex === 6 * 24 ? [-1.5, 0.1, 2.1] : point));

  test.each([
    [
      'non-manifold edge',
      surfaceOf([...points, [2, 0, 2]], [...triangles, [144, 168, points.length]]),
      [0.9, 0, 2.2],
      0.1,
    ],
    [
      'non-manifold vertex',
      revolve([
        [1, 0],
        [0, 1],
        [1, 2],
      ]),
      [0, 0, 1],
      0,
    ],
    ['one-sided', strip, [0, 0, 0], 4.1],
    [
      'several pieces',
      together(
        tube(),
        moved(tube(1, 8, 2), ([x, y, z]) => [x + 9, y, z]),
      ),
      [9, 0, 0],
      1.5,
    ],
    ['self-intersection', surfaceOf(dented, triangles), [-0.9, 0, 2], 0.3],
  ])('%s is refused with its place', (kind, surface, near, reach) => {
    const [defect] = examineSurface(surface).defects;
    expect(defect.kind).toBe(kind);
    expect(Math.hypot(...defect.place.map((x, k) => x - near[k]))).toBeLessThanOrEqual(reach);
    expect(defect.message).toMatch(/ at \(.*, .*, .*\)/);
    expect(() => fillSurface(surface)).toThrow(defect.message);
  });

  test('turns of a coil that overlap intersect, and those that nearly touch do not', () => {
    expect([-0.05, 0.05].map((gap) => examineSurface(coil(gap)).defects.map(({ kind }) => kind))).toEqual([
      ['self-intersection'],
      [],
    ]);
  });

  test.each([
    [surfaceOf([], []), /no triangles/],
    [surfaceOf(points, [[0, 1, 9999]]), /vertex 9999/],
    [moved(tube(), ([x, y]) => [x, y, NaN]), /no finite position/],
    [surfaceOf(points, [[0, 5, 11]]), /encloses nothing/],
  ])('what is no vessel is refused, case %#', (surface, message) =>
    expect(() => fillSurface(surface)).toThrow(message),
  );
});
