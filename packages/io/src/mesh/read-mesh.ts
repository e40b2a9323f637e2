import { MeshError, type Mesh, type NoticeListener, type NoticeOptions, type Surface } from '@oseen/geometry';
import { buildMesh } from './build-mesh.js';
import { buildSurface } from './build-surface.js';
import type { Elements } from './element-list.js';
import { readElements } from './formats.js';
import { projectionToPlane } from './planar.js';

/** The options of the readers of meshes. */
export interface ReadMeshOptions extends NoticeOptions {
  /** Keeps a mesh of only quadrilaterals or only hexahedra as it is. By default it is split, as mixed cells always are. */
  readonly keepShape?: boolean;
}

function read<Result>(
  bytes: Uint8Array,
  file: string,
  { onNotice }: NoticeOptions,
  build: (elements: Elements, onNotice: NoticeListener) => Result,
): Result {
  const notify: NoticeListener = (message) => onNotice?.(`${file}: ${message}`);
  try {
    return build(readElements(bytes, file, notify), notify);
  } catch (error) {
    throw error instanceof MeshError ? new MeshError(`${file}: ${error.message}`) : error;
  }
}

/**
 * Reads a mesh of up to 500 MiB, gzipped or not. The format is told from the content, and `file` only starts each
 * message. Throws a `FormatError` for a bad file, and a `MeshError` for a bad mesh in a good file.
 */
export const readMesh = (bytes: Uint8Array, file: string, options: ReadMeshOptions = {}): Mesh =>
  read(bytes, file, options, (elements, notify) => buildMesh(elements, notify, options.keepShape));

/** Reads a surface like `readMesh` a mesh. Polygons and strips are cut into triangles. */
export const readSurface = (bytes: Uint8Array, file: string, options: NoticeOptions = {}): Surface =>
  read(bytes, file, options, buildSurface);

const holdsMesh = ({ dimension, isSurface, coordinates, cells }: Elements): boolean =>
  dimension === 3 || (!isSurface && projectionToPlane(coordinates, cells.nodes.values()) !== undefined);

/** Reads whichever the file holds. Cells in a coordinate plane are a 2D mesh, except in STL and VTK's polygonal data. */
export const readGeometry = (bytes: Uint8Array, file: string, options: ReadMeshOptions = {}): Mesh | Surface =>
  read(bytes, file, options, (elements, notify) =>
    holdsMesh(elements) ? buildMesh(elements, notify, options.keepShape) : buildSurface(elements),
  );
