import type { Surface } from '@oseen/geometry';
import { mergeRepeats } from './build-mesh.js';
import type { Elements } from './element-list.js';
import { FormatError } from '../format-error.js';
import { pickTuples, simplices } from './simplices.js';

/** The triangles of a file with the vertices that they use, both in their order. */
export function buildSurface({ file, dimension, coordinates, cells: list }: Elements): Surface {
  if (dimension === 3) {
    throw new FormatError(file, undefined, 'it holds a volume mesh, not a surface', 'Use it as the mesh of a case');
  }
  const cut = simplices(list, coordinates);
  if (cut.owners.length === 0)
    throw new FormatError(file, undefined, 'none of its cells has an area', 'Export it again');
  const { kept, cellOf } = mergeRepeats(cut, list);
  const triangles = pickTuples(cut.vertices, 3, kept);
  const isUsed = new Uint8Array(coordinates.length / 3);
  for (const vertex of triangles) isUsed[vertex] = 1;
  let count = 0;
  const renumbered = new Int32Array(isUsed).map((used) => (used ? count++ : -1));
  return {
    points: coordinates.filter((_, i) => isUsed[Math.floor(i / 3)]),
    triangles: triangles.map((vertex) => renumbered[vertex]),
    patches: list
      .members(cut.owners)
      .map(({ id, name, pieces }) => ({ id, name: name || String(id), triangles: pieces.map((k) => cellOf[k]) })),
  };
}
