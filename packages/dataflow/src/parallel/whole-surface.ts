import { placeIn, shareOf } from '@oseen/fem/internal';
import type { Mesh } from '@oseen/geometry';
import { gatherOnFirst } from '@oseen/linalg/internal';
import type { SurfaceValues } from '../run/model.js';

/** Joins the processes' pieces of a surface on the first, with the whole mesh's numbers. The others get an empty one. */
export function wholeSurface(mesh: Mesh, surface: SurfaceValues): SurfaceValues {
  const share = shareOf(mesh);
  if (!share) return surface;
  const { dimension, vertices, cells } = surface;
  const isOwned = (k: number): boolean => {
    const corners = cells.subarray(k - (k % dimension), k - (k % dimension) + dimension);
    return share.owners[vertices[Math.min(...corners)]] === share.communicator.rank;
  };
  const own = {
    ...surface,
    cells: cells.filter((_, k) => isOwned(k)),
    vertices: vertices.map((vertex) => share.vertices[vertex]),
  };
  const pieces = gatherOnFirst(own, share.communicator);
  const all = Int32Array.from(new Set(pieces.flatMap((piece) => [...piece.vertices]))).sort();
  const joined = (width: number, of: (piece: SurfaceValues) => Float64Array): Float64Array => {
    const values = new Float64Array(width * all.length);
    for (const piece of pieces)
      piece.vertices.forEach((vertex, k) =>
        values.set(of(piece).subarray(k * width, (k + 1) * width), width * placeIn(all, vertex)),
      );
    return values;
  };
  return {
    dimension,
    vertices: all,
    points: joined(dimension, ({ points }) => points),
    cells: Int32Array.from(pieces.flatMap((piece) => [...piece.cells.map((k) => placeIn(all, piece.vertices[k]))])),
    pointData: Object.fromEntries(
      Object.entries(surface.pointData).map(([name, { components }]) => [
        name,
        { components, values: joined(components, ({ pointData }) => pointData[name].values) },
      ]),
    ),
  };
}
