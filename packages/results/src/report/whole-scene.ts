import { communicatorOf } from '@oseen/fem';
import { ownedCells, shareOf } from '@oseen/fem/internal';
import { submesh, type Mesh } from '@oseen/geometry';
import { gatherOnFirst } from '@oseen/linalg/internal';
import type { SampledSurface, Scene } from '@oseen/view';

/** Samples the cells that this process owns, so that no other draws them too. */
export function sampleOwned<S extends SampledSurface>(mesh: Mesh, sample: (mesh: Mesh) => S[]): S[] {
  if (!shareOf(mesh)) return sample(mesh);
  const owned = ownedCells(mesh);
  const { mesh: own, parents } = submesh(mesh, owned.length > 0 ? owned : [0]);
  return sample(own).map((surface) => ({ ...surface, cells: surface.cells.map((cell) => parents[cell]) }));
}

const concatenated = (lists: readonly ArrayLike<number>[]): Float64Array =>
  Float64Array.from(lists.flatMap((list) => Array.from(list)));

/** Joins the processes' pieces of a picture on the first. The others get an empty one. */
export function wholeScene(mesh: Mesh, scene: Scene): Scene {
  if (!shareOf(mesh)) return scene;
  const { dimension, points, triangles, fields } = scene;
  const pieces = gatherOnFirst({ points, triangles, fields }, communicatorOf(mesh));
  const starts = pieces.reduce((list, piece, k) => [...list, list[k] + piece.points.length / dimension], [0]);
  return {
    ...scene,
    points: concatenated(pieces.map((piece) => piece.points)),
    triangles: new Int32Array(
      concatenated(pieces.map((piece, k) => Array.from(piece.triangles, (point) => starts[k] + point))),
    ),
    fields: fields.map((field, k) => ({
      ...field,
      values: concatenated(pieces.map((piece) => piece.fields[k].values)),
      vectors: field.vectors && concatenated(pieces.map((piece) => piece.fields[k].vectors ?? [])),
    })),
  };
}
