import {
  boundingBox,
  cellCount,
  cellVertices,
  MeshError,
  referenceCells,
  slice,
  topology,
  type Mesh,
} from '@oseen/geometry';
import { formatNumber } from '../numbers.js';
import { joinPatches, type Corner, type Patch, type SampledSurface, type SamplingOptions } from './sampled-surface.js';

/** The options of `meshSurface`. */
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

/** A fan of triangles over some vertices of a cell, given in order round them. */
function polygonPatches(mesh: Mesh, cell: number, local: readonly number[]): Patch[] {
  const vertices = cellVertices(mesh, cell);
  const corners = local.map((k) => ({ key: vertices[k], reference: referenceCells[mesh.shape].vertices[k] }));
  return corners.slice(2).map((corner, k) => ({ cell, corners: [corners[0], corners[k + 1], corner] }));
}

function* outerPatches(mesh: Mesh, facets?: Iterable<number>): Generator<Patch> {
  const { vertices, facets: sides } = referenceCells[mesh.shape];
  if (mesh.dimension === 2) {
    const all = vertices.map((_, k) => k);
    for (let cell = 0; cell < cellCount(mesh); cell++) yield* polygonPatches(mesh, cell, all);
    return;
  }
  for (const facet of facets ?? topology(mesh).exteriorFacets) {
    yield* polygonPatches(mesh, Math.floor(facet / sides.length), sides[facet % sides.length]);
  }
}

/** The cells of a 2D mesh, or facets of a 3D one. Points are shared, so a discontinuous field is drawn continuous. */
export function meshSurface(mesh: Mesh, options: MeshSurfaceOptions = {}): SampledSurface {
  if (mesh.dimension === 2 && options.facets) {
    throw new MeshError('The facets of a 2D mesh make no surface. Leave them out to get its cells.');
  }
  return joinPatches(mesh, outerPatches(mesh, options.facets), [0, 1, 2].slice(0, mesh.dimension), options);
}

export function* cutPatches(mesh: Mesh, point: number[], normal: number[]): Generator<Patch> {
  const { cells, references, joints } = slice(mesh, { point, normal });
  const corner = (k: number): Corner => ({ key: joints[k], reference: [...references.subarray(3 * k, 3 * k + 3)] });
  for (const [triangle, cell] of cells.entries())
    yield { cell, corners: [0, 1, 2].map((k) => corner(3 * triangle + k)) };
}

/** The cuts normal to x, y and z through the middle of a box, by default a 3D mesh's bounding box. */
export function midPlanes(mesh: Mesh, options: SamplingOptions = {}, { min, max } = boundingBox(mesh)): MidPlane[] {
  if (mesh.dimension !== 3) throw new MeshError('Only a 3D mesh has mid-planes. Use meshSurface for a 2D one.');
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
