import { nodePoint } from '@oseen/fem';
import { facetVertices, type Mesh } from '@oseen/geometry';
import type { Inverse } from '@oseen/linalg';
import { structuring } from '@oseen/preconditioners';
import type { FieldMatrix } from './field-methods.js';
import { method, type Method } from './methods.js';

/** Just beyond each facet's middle, where no node can be. */
function outside(mesh: Mesh, facet: number): number[] {
  const [[x0, y0], [x1, y1]] = facetVertices(mesh, facet).map((vertex) =>
    mesh.points.subarray(2 * vertex, 2 * vertex + 2),
  );
  return [(x0 + x1 + y1 - y0) / 2, (y0 + y1 - x1 + x0) / 2];
}

export const quadtreeMethod: Method<FieldMatrix, Inverse> = method({
  options: {
    variant: ['bpx', 'amg', 'dd'],
    steps: { least: 0, most: 4, whole: true },
    accuracy: { least: 0, most: 1 },
  },
  unfit({ mesh, role }, { variant, steps, accuracy }) {
    if (mesh.dimension !== 2) return 'it needs a mesh in 2D';
    if (role === 'local') return 'it needs the points of a whole field';
    if (steps !== undefined && variant !== 'amg') return 'its steps have no effect unless the variant is amg';
    return accuracy !== undefined && variant !== 'dd'
      ? 'its accuracy has no effect unless the variant is dd'
      : undefined;
  },
  build({ matrix, free, heldFacets = new Int32Array() }: FieldMatrix, options) {
    const { space, nodes, indexOf } = free as NonNullable<typeof free>;
    const given = [...indexOf.keys()].filter((node) => indexOf[node] < 0).map((node) => nodePoint(space, node));
    return structuring(matrix, {
      ...options,
      points: Float64Array.from([...nodes].flatMap((node) => nodePoint(space, node))),
      fixed: Float64Array.from([...given, ...Array.from(heldFacets, (facet) => outside(space.mesh, facet))].flat()),
    });
  },
});
