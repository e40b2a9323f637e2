import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { boxMesh, curveBoundaries, mapPoints, pipeMesh, referenceCells, type Mesh } from '@oseen/geometry';
import { meshSurface, midPlanes, type SampledSurface } from '@oseen/view';

const pointOf = ({ points, dimension }: Mesh | SampledSurface, k: number) => [
  ...points.subarray(k * dimension, (k + 1) * dimension),
];

function area(surface: SampledSurface) {
  let sum = 0;
  for (let i = 0; i < surface.triangles.length; i += 3) {
    const [a, b, c] = [0, 1, 2].map((k) => pointOf(surface, surface.triangles[i + k]));
    const [u, v] = [b, c].map((corner) => [0, 1, 2].map((axis) => corner[axis] - a[axis] || 0));
    sum += Math.hypot(u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]) / 2;
  }
  return sum;
}

/** Each point's position in a straight mesh, from its cell and reference coordinates alone. */
function located(mesh: Mesh, { cells, reference }: SampledSurface) {
  const d = mesh.dimension;
  return Array.from(cells, (cell, k) => {
    const [origin, ...others] = Array.from(mesh.cells.subarray(cell * (d + 1), (cell + 1) * (d + 1)), (v) =>
      pointOf(mesh, v),
    );
    const weights = [...reference.subarray(k * d, (k + 1) * d)];
    expect(Math.min(...weights, 1 - weights.reduce((a, b) => a + b))).toBeGreaterThan(-1e-14);
    return origin.map((x, axis) => others.reduce((sum, other, j) => sum + weights[j] * (other[axis] - x), x));
  });
}

const near = (point: number[]) => point.map((x) => expect.closeTo(x, 12));

describe('meshSurface', () => {
  it.each([false, true])('covers a 2D mesh and locates its points (subdivided: %s)', (subdivide) => {
    const mesh = boxMesh({ size: [2, 1], cells: [3, 2] });
    const surface = meshSurface(mesh, { subdivide });
    expect(surface.cells).toHaveLength(subdivide ? 7 * 5 : 4 * 3);
    expect(area(surface)).toBeCloseTo(2, 12);
    located(mesh, surface).forEach((point, k) => expect(pointOf(surface, k)).toEqual(near(point)));
  });

  it('takes the whole outside of a 3D mesh, or chosen facets', () => {
    const mesh = boxMesh({ size: [1, 2, 3], cells: [2, 2, 2] });
    const surface = meshSurface(mesh, { subdivide: true });
    expect(area(surface)).toBeCloseTo(22, 12);
    located(mesh, surface).forEach((point, k) => expect(pointOf(surface, k)).toEqual(near(point)));
    expect(
      area(meshSurface(mesh, { facets: mesh.boundaries.find(({ name }) => name === 'xmin')?.facets })),
    ).toBeCloseTo(6, 12);
  });

  it('follows curved cells', () => {
    const pipe = pipeMesh({ radius: 1, length: 2, along: 2, around: 12 });
    const mesh = curveBoundaries(pipe, { wall: { center: [0, 0, 0], axis: [0, 0, 1], radius: 1 } });
    const wall = meshSurface(mesh, {
      facets: mesh.boundaries.find(({ name }) => name === 'wall')?.facets,
      subdivide: true,
    });
    expect(wall.cells).toHaveLength(24 * 5);
    wall.cells.forEach((_, k) => expect(Math.hypot(...pointOf(wall, k).slice(0, 2))).toBeCloseTo(1, 12));
  });
});

describe('midPlanes', () => {
  it('covers each cut once, through vertices or between them, in any unit', () => {
    const cells = fc.array(fc.integer({ min: 1, max: 4 }), { minLength: 3, maxLength: 3 });
    fc.assert(
      fc.property(cells, fc.constantFrom(1e-6, 1, 1e3), fc.boolean(), (cells, unit, subdivide) => {
        const size = [unit, 2 * unit, 3 * unit];
        const mesh = boxMesh({ size, cells });
        midPlanes(mesh, { subdivide }).forEach((plane, across) => {
          expect(area(plane) / (size[plane.axes[0]] * size[plane.axes[1]])).toBeCloseTo(1, 12);
          const places = located(mesh, plane).map((point) => point.map((x) => x / unit));
          places.forEach((point, k) => {
            expect(point[across]).toBeCloseTo((across + 1) / 2, 12);
            expect(pointOf(plane, k).map((x) => x / unit)).toEqual(near(plane.axes.map((axis) => point[axis])));
          });
          expect(new Set(places.map((point) => point.map((x) => x.toFixed(8)).join())).size).toBe(places.length);
        });
      }),
      { numRuns: 15 },
    );
  });

  it('names its planes, and refuses a 2D mesh', () => {
    const planes = midPlanes(boxMesh({ size: [1, 2, 0.3], cells: [1, 1, 1], origin: [0, -1, 0] }));
    expect(planes.map(({ title }) => title)).toEqual(['Plane x = 0.5', 'Plane y = 0', 'Plane z = 0.15']);
    expect(() => midPlanes(boxMesh({ size: [1, 1], cells: [1, 1] }))).toThrow(/3D mesh/);
  });
});

describe.each([false, true])('on distorted tensor cells (subdivided: %s)', (subdivide) => {
  const distorted = (size: number[]) =>
    mapPoints(boxMesh({ size, cells: size.map(() => 3), pattern: 'tensor' }), (point) =>
      point.map((x, axis) => x + 0.3 * x * (1 - x / size[axis]) * Math.sin(3 * point[(axis + 1) % size.length])),
    );
  /** Each point's position, from the multilinear basis of its cell. */
  const mapped = (mesh: Mesh, { cells, reference }: SampledSurface) =>
    Array.from(cells, (cell, k) => {
      const { vertices } = referenceCells[mesh.shape];
      const at = reference.subarray(k * mesh.dimension);
      const weights = vertices.map((bits) => bits.reduce((w, bit, axis) => w * (bit ? at[axis] : 1 - at[axis]), 1));
      const corners = vertices.map((_, j) => pointOf(mesh, mesh.cells[cell * vertices.length + j]));
      return corners[0].map((_, axis) => corners.reduce((sum, corner, j) => sum + weights[j] * corner[axis], 0));
    });

  it.each([
    [[2, 1], 2, subdivide ? 7 ** 2 : 4 ** 2],
    [[1, 2, 3], 22, subdivide ? 7 ** 3 - 5 ** 3 : 4 ** 3 - 2 ** 3],
  ])('meshSurface covers a box of %j, with a point at each node', (size, measure, nodes) => {
    const mesh = distorted(size);
    const surface = meshSurface(mesh, { subdivide });
    expect(area(surface)).toBeCloseTo(measure, 12);
    expect(surface.cells).toHaveLength(nodes);
    mapped(mesh, surface).forEach((point, k) => expect(pointOf(surface, k)).toEqual(near(point)));
  });

  it('midPlanes cover their cuts', () => {
    const mesh = distorted([1, 2, 3]);
    midPlanes(mesh, { subdivide }).forEach((plane, across) => {
      expect(area(plane)).toBeCloseTo(6 / (across + 1), 10);
      mapped(mesh, plane).forEach((point, k) => {
        expect(point[across]).toBeCloseTo((across + 1) / 2, subdivide ? 1 : 12);
        expect(pointOf(plane, k)).toEqual(near(plane.axes.map((axis) => point[axis])));
      });
    });
  });
});
