import {
  cellCount,
  cellNodes,
  facetVertices,
  MeshError,
  meshMeasure,
  refineUniformly,
  surfaceMeasures,
  topology,
} from '@oseen/geometry';
import { triangulateOutline } from '@oseen/meshing';
import { seededRandom } from '@oseen/tools/testing';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';

const polygon = (...corners) => corners.map((to) => ({ to, name: 'wall' }));
const circle = (x, y, radius, name = 'circle') => ({ name, center: [x, y], radius });
const square = polygon([0, 0], [1, 0], [1, 1], [0, 1]);
const channel = [
  { from: [0, 0.41], to: [0, 0], name: 'inlet' },
  { to: [2.2, 0], name: 'wall' },
  { to: [2.2, 0.41], name: 'outlet' },
  { to: [0, 0.41], name: 'wall' },
];

function triangles(mesh) {
  return Array.from({ length: cellCount(mesh) }, (_, cell) => {
    const [ax, ay, bx, by, cx, cy] = cellNodes(mesh, cell);
    const sides = [Math.hypot(ax - bx, ay - by), Math.hypot(bx - cx, by - cy), Math.hypot(cx - ax, cy - ay)];
    const [a, b, c] = sides.sort((p, q) => p - q);
    const angle = (Math.acos((b * b + c * c - a * a) / (2 * b * c)) * 180) / Math.PI;
    return { x: (ax + bx + cx) / 3, y: (ay + by + cy) / 3, angle, middle: b, longest: c };
  });
}
const smallestAngle = (mesh) => triangles(mesh).reduce((least, { angle }) => Math.min(least, angle), 180);

/** A star-shaped loop round the origin, with its exact area. Some sides are shallow arcs. */
function randomStar(random, radius, arcs) {
  const count = 5 + Math.floor(8 * random());
  const corners = Array.from({ length: count }, (_, k) => {
    const [r, angle] = [radius * (0.4 + 0.6 * random()), (2 * Math.PI * (k + 0.6 * random())) / count];
    return [r * Math.cos(angle), r * Math.sin(angle)];
  });
  let area = 0;
  const loop = corners.map((to, k) => {
    const from = corners.at(k - 1);
    area += (from[0] * to[1] - from[1] * to[0]) / 2;
    if (!arcs || random() < 0.5) return { to, name: `side${k}` };
    const turn = (0.02 + 0.15 * random()) * Math.sign(random() - 0.5);
    const [dx, dy, left] = [to[0] - from[0], to[1] - from[1], 0.5 / Math.tan(turn / 2)];
    area += ((dx * dx + dy * dy) * (turn - Math.sin(turn))) / (8 * Math.sin(turn / 2) ** 2);
    const center = [from[0] + dx / 2 - left * dy, from[1] + dy / 2 + left * dx];
    return { to, center, clockwise: turn < 0, name: `side${k}` };
  });
  return { loop, area };
}

describe('a channel with a cylinder', () => {
  const size = (x, y) => Math.min(0.04, 0.005 + 0.2 * (Math.hypot(x - 0.2, y - 0.2) - 0.05));
  const mesh = triangulateOutline({ outline: channel, holes: [circle(0.2, 0.2, 0.05, 'cylinder')], size });

  it('has its area, and its boundaries with their lengths', () => {
    expect(meshMeasure(mesh)).toBeCloseTo(2.2 * 0.41 - Math.PI * 0.05 ** 2, 8);
    expect(mesh.boundaries.map(({ id, name }) => `${id} ${name}`)).toEqual([
      '1 inlet',
      '2 wall',
      '3 outlet',
      '4 cylinder',
    ]);
    [0.41, 4.4, 0.41, 0.1 * Math.PI].forEach((length, k) => {
      expect(surfaceMeasures(mesh, mesh.boundaries[k].facets).measure).toBeCloseTo(length, 6);
    });
    expect(mesh.curved.cells.length).toBe(mesh.boundaries[3].facets.length);
  });

  it('honours the angle and the size, without being much finer', () => {
    const all = triangles(mesh);
    expect(smallestAngle(mesh)).toBeGreaterThanOrEqual(28);
    expect(all.filter(({ x, y, longest }) => longest > 1.5 * size(x, y))).toEqual([]);
    expect(all.reduce((sum, { x, y, middle }) => sum + middle / size(x, y), 0) / all.length).toBeGreaterThan(0.9);
  });

  it('refines onto the circle', () => {
    const fine = refineUniformly(mesh).mesh;
    for (const vertex of [...fine.boundaries[3].facets].flatMap((facet) => facetVertices(fine, facet))) {
      expect(Math.hypot(fine.points[2 * vertex] - 0.2, fine.points[2 * vertex + 1] - 0.2)).toBeCloseTo(0.05, 14);
    }
  });
});

describe('triangulateOutline', () => {
  it('fills random outlines with holes and arcs at any scale', () => {
    const options = [fc.nat(), fc.boolean(), fc.integer({ min: -9, max: 6 }), fc.integer({ min: 0, max: 30 })];
    fc.assert(
      fc.property(fc.tuple(...options), ([seed, arcs, exponent, minAngle]) => {
        const [random, scale] = [seededRandom(seed), 10 ** exponent];
        const [outer, hole] = [randomStar(random, scale, arcs), randomStar(random, 0.15 * scale, arcs)];
        const size = scale * (0.05 + random() ** 2);
        const mesh = triangulateOutline({ outline: outer.loop, holes: [hole.loop], size, minAngle });
        expect(meshMeasure(mesh) / (outer.area - hole.area)).toBeCloseTo(1, 5);
        expect(mesh.boundaries.flatMap(({ facets }) => [...facets]).length).toBe(topology(mesh).exteriorFacets.length);
        expect(triangles(mesh).filter(({ longest }) => longest > 1.5 * size)).toEqual([]);
      }),
    );
  });

  it('meets the angle and parts every corner when none is sharp', () => {
    fc.assert(
      fc.property(fc.nat(), fc.integer({ min: 15, max: 30 }), (seed, minAngle) => {
        const random = seededRandom(seed);
        const [a, b] = [0.5 + random(), 0.5 + random()];
        const outline = polygon([0, 0], [0, 2], [a, 2], [a, b], [2, b], [2, 0]);
        const holes = [circle(0.25, 0.25, 0.01 + 0.2 * random())];
        const mesh = triangulateOutline({ outline, holes, size: 0.1 + random(), minAngle });
        expect(smallestAngle(mesh)).toBeGreaterThan(minAngle - 1e-9);
        const cells = [...topology(mesh).exteriorFacets].map((facet) => Math.floor(facet / 3));
        expect(new Set(cells).size).toBe(cells.length);
      }),
    );
  });

  it.each([1, 5, 20, 45])('keeps poor triangles within a corner of %d degrees', (degrees) => {
    const height = Math.tan((degrees * Math.PI) / 180);
    const outline = polygon([0, 0], [1.3, 0], [1.3, height], [1, height]);
    const mesh = triangulateOutline({ outline, size: 0.1 });
    expect(smallestAngle(mesh)).toBeGreaterThan(Math.min(28, 0.9 * degrees));
    expect(triangles(mesh).filter(({ angle, x }) => angle < 28 && x > 0.2)).toEqual([]);
    expect(cellCount(mesh)).toBeLessThan(1500);
  });

  it('resolves a narrow gap between circles', () => {
    const mesh = triangulateOutline({ outline: circle(0, 0, 1), holes: [circle(0.3, 0.4, 0.4999)], size: 0.3 });
    expect(meshMeasure(mesh)).toBeCloseTo(Math.PI * (1 - 0.4999 ** 2), 3);
    expect(smallestAngle(mesh)).toBeGreaterThanOrEqual(28);
  });

  it.each([
    [false, 0.25 * Math.PI - 0.5],
    [true, 0.75 * Math.PI + 0.5],
  ])('takes an arc the way it is told (clockwise: %s)', (clockwise, area) => {
    const outline = [
      { to: [1, 0], name: 'chord' },
      { to: [0, 1], center: [0, 0], clockwise, name: 'arc' },
    ];
    expect(meshMeasure(triangulateOutline({ outline, size: 0.1 }))).toBeCloseTo(area, 5);
  });

  it.each([
    [{ outline: polygon([0, 0], [1, 1], [1, 0], [0, 1]) }, /cross or touch.*\(0.5, 0.5\)/],
    [{ outline: [{ from: [0, 0.5], to: [0, 0], name: 'a' }, ...square.slice(1)] }, /\(0, 0.5\).*\(0, 1\).*open/],
    [{ holes: [circle(3, 3, 0.1)] }, /\(3.1, 3\), hole 1 lies outside/],
    [{ holes: [circle(0.5, 0.5, 2)] }, /hole 1 lies outside/],
    [{ holes: [circle(0.5, 0.5, 0.3), circle(0.5, 0.5, 0.1)] }, /hole 2 lies inside hole 1/],
    [{ holes: [circle(0.5, 0.5, 0.3), circle(0.5, 0.5, 0.3)] }, /cross or touch/],
    [{ holes: [circle(0.9, 0.5, 0.2)] }, /cross or touch.*\(1, 0.(326|673)/],
    [{ holes: [circle(0.43, 0.25, 0.25)] }, /cross or touch.*\(0.4(3|299)/],
    [{ holes: [polygon([0.33, 0], [0.6, 0.5], [0.3, 0.5])] }, /touch.*\(0.33, 0\)/],
    [{ outline: polygon([0, 0], [1, 0]) }, /doubles back/],
    [{ outline: polygon([0, 0], [1, 0], [1, 0], [0, 1]) }, /Piece 3.*starts and ends at \(1, 0\)/],
    [{ outline: [...square, { to: [-1, 0.5], center: [0, 0], name: 'a' }] }, /Piece 5.*no arc/],
    [{ outline: polygon([0, 0], [1, NaN], [0, 1]) }, /Piece 2.*finite/],
    [{ size: (x) => 0.5 - x }, /size/],
    [{ size: NaN }, /size is NaN/],
    [{ size: 5e-4 }, /more than 2000000 triangles/],
    [{ size: 1e-6 }, /more than 200000 boundary edges/],
    [{ size: 1e-30 }, /size nearly vanishes/],
    [{ minAngle: 40 }, /between 0 and 30/],
  ])('refuses bad input %#', (change, message) => {
    const attempt = () => triangulateOutline({ outline: square, size: 0.13, ...change });
    expect(attempt).toThrow(MeshError);
    expect(attempt).toThrow(message);
  });
});
