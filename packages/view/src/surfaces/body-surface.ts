import { cellCount, facetsPerCell, pointLocator, topology } from '@oseen/geometry';
import type { Boundary, Mesh } from '@oseen/geometry';
import { TupleIndex } from '@oseen/geometry/internal';
import { cutPatches, meshSurface } from './mesh-surfaces.js';
import { joinPatches, type SampledSurface, type SamplingOptions } from './sampled-surface.js';

/** A plane through a point. */
export interface Plane {
  readonly point: number[];
  readonly normal: number[];
}

/** The options of `bodySurface`. */
export interface BodySurfaceOptions extends SamplingOptions {
  /** Default: those of the mesh. */
  readonly boundaries?: readonly Boundary[];
  /** Takes away the part of a 3D body that the normal points to, and closes the rest with the cut. */
  readonly cut?: Plane;
}

/** All that can be seen of a mesh from outside. */
export interface BodySurface extends SampledSurface {
  /** For each triangle, the place in the list of the boundary that it lies on or, in 2D, beside; or -1. */
  readonly boundaries: Int32Array;
  /** Pairs of points along the edges of the mesh's cells. */
  readonly edges: Int32Array;
}

/** A surface in the making. Triangles of one cell, facet or cut through a cell have the same `face`. */
interface Draft {
  readonly points: number[];
  readonly cells: number[];
  readonly reference: number[];
  triangles: { readonly corners: readonly number[]; readonly face: number; readonly boundary: number }[];
}

/** Adds a surface that has as many triangles for each of its `parts`. */
function append(draft: Draft, surface: SampledSurface, parts: readonly { face: number; boundary: number }[]): void {
  const [first, count] = [draft.cells.length, surface.triangles.length / 3];
  for (const key of ['points', 'cells', 'reference'] as const) for (const value of surface[key]) draft[key].push(value);
  for (let k = 0; k < count; k++) {
    const corners = [0, 1, 2].map((corner) => first + surface.triangles[3 * k + corner]);
    draft.triangles.push({ corners, ...parts[Math.floor((k * parts.length) / count)] });
  }
}

/** Keeps what lies behind a plane, after Sutherland and Hodgman (1974), Reentrant polygon clipping. */
function clip(draft: Draft, mesh: Mesh, { point, normal }: Plane): void {
  const { points, cells, reference } = draft;
  const heights = cells.map((_, k) =>
    normal.reduce((sum, n, axis) => sum + n * (points[3 * k + axis] - point[axis]), 0),
  );
  const crossings = new TupleIndex(2);
  const crossing = (a: number, b: number): number => {
    const index = heights.length + crossings.add([a, b]);
    if (index < cells.length) return index;
    const share = heights[a] / (heights[a] - heights[b]);
    const place = [0, 1, 2].map((axis) => (1 - share) * points[3 * a + axis] + share * points[3 * b + axis]);
    const location = pointLocator(mesh).nearest(place);
    points.push(...place);
    cells.push(location.cell);
    reference.push(...location.reference);
    return index;
  };
  draft.triangles = draft.triangles.flatMap((triangle) => {
    const kept = triangle.corners.flatMap((a, k) => {
      const b = triangle.corners[(k + 1) % 3];
      const crosses = Math.sign(heights[a]) * Math.sign(heights[b]) < 0;
      return [...(heights[a] <= 0 ? [a] : []), ...(crosses ? [crossing(a, b)] : [])];
    });
    return kept.slice(2).map((corner, k) => ({ ...triangle, corners: [kept[0], kept[k + 1], corner] }));
  });
}

/** The sides of the triangles, but for those inside a face. */
function edgesOf({ triangles }: Draft): Int32Array {
  const index = new TupleIndex(2);
  const sides: { ends: number[]; face: number; inside?: boolean }[] = [];
  for (const { corners, face } of triangles) {
    corners.forEach((corner, k) => {
      const ends = [corner, corners[(k + 1) % 3]];
      const twin = sides[index.add(ends)];
      if (twin) twin.inside = twin.face === face;
      else sides.push({ ends, face });
    });
  }
  return Int32Array.from(sides.flatMap(({ ends, inside }) => (inside ? [] : ends)));
}

/** The cells of a 2D mesh, or the outside of a 3D one, which may be cut open. */
export function bodySurface(mesh: Mesh, options: BodySurfaceOptions = {}): BodySurface {
  const { boundaries = mesh.boundaries, cut, subdivide } = options;
  const flat = mesh.dimension === 2;
  const faceOf = (facet: number): number => (flat ? Math.floor(facet / facetsPerCell(mesh)) : facet);
  const owners = new Map(
    boundaries.flatMap(({ facets }, k) => Array.from(facets, (facet) => [faceOf(facet), k] as const)),
  );
  const faces = flat ? Array.from({ length: cellCount(mesh) }, (_, cell) => cell) : [...topology(mesh).exteriorFacets];
  const draft: Draft = { points: [], cells: [], reference: [], triangles: [] };
  append(
    draft,
    meshSurface(mesh, { subdivide }),
    faces.map((face) => ({ face, boundary: owners.get(face) ?? -1 })),
  );
  if (cut && !flat) {
    clip(draft, mesh, cut);
    const patches = [...cutPatches(mesh, cut.point, cut.normal)];
    const lid = joinPatches(mesh, patches, [0, 1, 2], { subdivide });
    append(
      draft,
      lid,
      patches.map(({ cell }) => ({ face: -1 - cell, boundary: -1 })),
    );
  }
  return {
    dimension: mesh.dimension,
    points: Float64Array.from(draft.points),
    cells: Int32Array.from(draft.cells),
    reference: Float64Array.from(draft.reference),
    triangles: Int32Array.from(draft.triangles.flatMap(({ corners }) => corners)),
    boundaries: Int32Array.from(draft.triangles, ({ boundary }) => boundary),
    edges: edgesOf(draft),
  };
}
