import {
  boundingBox,
  cellCount,
  MeshError,
  referenceCells,
  slice,
  topology,
  TupleIndex,
  verticesPerCell,
  type Mesh,
} from '@oseen/geometry';
import { formatNumber } from '../numbers.js';
import { joinPatches, type Patch, type SampledSurface, type SamplingOptions } from './sampled-surface.js';

export interface MeshSurfaceOptions extends SamplingOptions {
  /** Of a 3D mesh. Default: all exterior facets. */
  readonly facets?: Iterable<number>;
}

/** A cut through a 3D mesh, laid flat. */
export interface MidPlane extends SampledSurface {
  /** Such as "Plane z = 0.5". */
  readonly title: string;
  readonly axes: readonly [number, number];
}

const cellVertices = (mesh: Mesh, cell: number): number[] => [
  ...mesh.cells.subarray(cell * verticesPerCell(mesh), (cell + 1) * verticesPerCell(mesh)),
];

function vertexPatch(mesh: Mesh, cell: number, local: readonly number[]): Patch {
  const vertices = cellVertices(mesh, cell);
  return { cell, corners: local.map((k) => ({ key: vertices[k], barycentric: vertices.map((_, j) => +(j === k)) })) };
}

function* outerPatches(mesh: Mesh, facets?: Iterable<number>): Generator<Patch> {
  if (mesh.dimension === 2) {
    for (let cell = 0; cell < cellCount(mesh); cell++) yield vertexPatch(mesh, cell, [0, 1, 2]);
    return;
  }
  for (const facet of facets ?? topology(mesh).exteriorFacets) {
    yield vertexPatch(mesh, Math.floor(facet / 4), referenceCells.tetrahedron.facets[facet % 4]);
  }
}

/** The cells of a 2D mesh, or facets of a 3D one. Points are shared, so a discontinuous field is drawn continuous. */
export function meshSurface(mesh: Mesh, options: MeshSurfaceOptions = {}): SampledSurface {
  if (mesh.dimension === 2 && options.facets) {
    throw new MeshError('The facets of a 2D mesh make no surface. Leave them out to get its cells.');
  }
  return joinPatches(mesh, outerPatches(mesh, options.facets), [0, 1, 2].slice(0, mesh.dimension), options);
}

/** A corner of a cut is a vertex or lies on an edge. Finds which, as two local vertices and the share of the second. */
function placeOnEdge(vertices: number[][], corner: Float64Array): { ends: readonly number[]; share: number } {
  const places = referenceCells.tetrahedron.edges.map((ends) => {
    const [from, to] = ends.map((k) => vertices[k]);
    const edge = to.map((x, i) => x - from[i]);
    const along = edge.reduce((sum, x, i) => sum + x * (corner[i] - from[i]), 0) / Math.hypot(...edge) ** 2;
    const share = Math.min(1, Math.max(0, along));
    return { ends, share, gap: Math.hypot(...edge.map((x, i) => from[i] + share * x - corner[i])) };
  });
  const { ends, share } = places.reduce((best, place) => (place.gap < best.gap ? place : best));
  const end = ends[Math.round(share)];
  return Math.min(share, 1 - share) < 1e-9 ? { ends: [end, end], share: 0 } : { ends, share };
}

function* cutPatches(mesh: Mesh, point: number[], normal: number[]): Generator<Patch> {
  const cut = slice(mesh, { point, normal });
  const crossings = new TupleIndex(2);
  for (const [triangle, cell] of cut.cells.entries()) {
    const vertices = cellVertices(mesh, cell);
    const positions = vertices.map((vertex) => [...mesh.points.subarray(3 * vertex, 3 * vertex + 3)]);
    const corners = [0, 1, 2].map((k) => {
      const { ends, share } = placeOnEdge(positions, cut.corners.subarray(9 * triangle + 3 * k));
      const barycentric = vertices.map((_, j) => (j === ends[0] ? 1 - share : j === ends[1] ? share : 0));
      return { key: crossings.add(ends.map((j) => vertices[j])), barycentric };
    });
    yield { cell, corners };
  }
}

/** The cuts normal to x, y and z through the middle of a 3D mesh's bounding box. */
export function midPlanes(mesh: Mesh, options: SamplingOptions = {}): MidPlane[] {
  if (mesh.dimension !== 3) throw new MeshError('Only a 3D mesh has mid-planes. Use meshSurface for a 2D one.');
  const { min, max } = boundingBox(mesh);
  const middle = min.map((low, axis) =>
    Math.abs(low + max[axis]) > 1e-9 * (max[axis] - low) ? (low + max[axis]) / 2 : 0,
  );
  return [0, 1, 2].map((across) => {
    const axes = [across === 0 ? 1 : 0, across === 2 ? 1 : 2] as const;
    const normal = middle.map((_, axis) => +(axis === across));
    const title = `Plane ${'xyz'[across]} = ${formatNumber(middle[across]).replace(/(\.\d*?[1-9])0+$/, '$1')}`;
    return { ...joinPatches(mesh, cutPatches(mesh, middle, normal), axes, options), axes, title };
  });
}
