import { haloOf, type FunctionSpace } from '@oseen/fem';
import { wholeArea, wholeMeasure } from '@oseen/fem/internal';
import type { Mesh } from '@oseen/geometry';

/** The side of a square or a cube, and a like measure of the width of any other domain. */
export const widthOf = (mesh: Mesh): number => (2 * mesh.dimension * wholeMeasure(mesh)) / wholeArea(mesh);

/** The mean distance between a space's nodes. */
export const nodeSpacing = (space: FunctionSpace): number =>
  (wholeMeasure(space.mesh) / haloOf(space).count()) ** (1 / space.mesh.dimension);
