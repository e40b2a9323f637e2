import type { Mesh } from './mesh.js';

/** Computes something once for each mesh, and keeps it for as long as the mesh lives. */
export function perMesh<T>(compute: (mesh: Mesh) => T): (mesh: Mesh) => T {
  const cache = new WeakMap<Mesh, T>();
  return (mesh) => {
    const value = cache.get(mesh) ?? compute(mesh);
    cache.set(mesh, value);
    return value;
  };
}
