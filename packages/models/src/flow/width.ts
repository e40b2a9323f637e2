import type { FunctionSpace } from '@oseen/fem';
import { meshMeasure, surfaceMeasures, topology, type Mesh } from '@oseen/geometry';

/** The side of a square or a cube, and a like measure of the width of any other domain. */
export const widthOf = (mesh: Mesh): number =>
  (2 * mesh.dimension * meshMeasure(mesh)) / surfaceMeasures(mesh, topology(mesh).exteriorFacets).measure;

/** The mean distance between a space's nodes. */
export const nodeSpacing = ({ mesh, nodeCount }: FunctionSpace): number =>
  (meshMeasure(mesh) / nodeCount) ** (1 / mesh.dimension);
