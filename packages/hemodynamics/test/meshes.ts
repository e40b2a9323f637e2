import { facetNodes, functionSpace, lagrange } from '@oseen/fem';
import type { Mesh } from '@oseen/geometry';

export const facetsOf = (mesh: Mesh, ...names: string[]) =>
  Int32Array.from(mesh.boundaries.flatMap(({ name, facets }) => (names.includes(name) ? [...facets] : [])));

export function mapped(mesh: Mesh, map: (point: number[]) => number[]): Mesh {
  const { dimension, shape, cells, boundaries, regions } = mesh;
  const points = new Float64Array(mesh.points.length);
  for (let k = 0; k < points.length; k += dimension) points.set(map([...mesh.points.subarray(k, k + dimension)]), k);
  return { dimension, shape, cells, boundaries, regions, points };
}

export function capOn(mesh: Mesh, degree: number, inlet = 'inlet', walls = ['wall']) {
  const space = functionSpace(mesh, lagrange(degree), mesh.dimension);
  return { space, facets: facetsOf(mesh, inlet), wallNodes: facetNodes(space, facetsOf(mesh, ...walls)) };
}
