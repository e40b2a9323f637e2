import type { Mesh, Tag } from '../mesh/mesh.js';

/** A tagged set of triangles, such as a cap. */
export interface Patch extends Tag {
  readonly triangles: Int32Array;
}

/** Triangles in space as a file gives them: corners may be repeated, and neighbors may face opposite ways. */
export interface Surface {
  /** Three coordinates per vertex. */
  readonly points: Float64Array;
  /** Three vertices per triangle. */
  readonly triangles: Int32Array;
  /** They need not cover the surface. */
  readonly patches: readonly Patch[];
}

/** Tells a surface from a mesh. */
export const isSurface = (geometry: Mesh | Surface): geometry is Surface => 'triangles' in geometry;
