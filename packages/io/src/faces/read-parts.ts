import { isSurface, type Mesh, type Surface } from '@oseen/geometry';
import { FormatError } from '../format-error.js';
import { readGeometry, readSurface, type ReadMeshOptions } from '../mesh/read-mesh.js';
import { pickTuples } from '../mesh/simplices.js';
import { tagFaces, type Face } from './tag-faces.js';

/** One of the files that make up a mesh or a surface. */
export interface GeometryPart {
  readonly file: string;
  readonly bytes: Uint8Array;
  /** Makes it a face of this name. Other faces are named after their files. */
  readonly name?: string;
}

const stemOf = (file: string): string => file.replace(/^.*[/\\]/, '').replace(/(\.\w+)?(\.gz)?$/i, '');

/** A file with several patches and no name of its own stands for each of them. */
function facesOf({ file, name }: GeometryPart, surface: Surface): Face[] {
  const { points, triangles, patches } = surface;
  if (name || patches.length < 2) return [{ file, name: name ?? stemOf(file), id: patches[0]?.id, surface }];
  return patches.map((patch) => ({
    file,
    name: patch.name,
    id: patch.id,
    surface: { points, triangles: pickTuples(triangles, 3, patch.triangles), patches: [] },
  }));
}

/**
 * Reads a mesh or a surface together with a file for each of its faces. The whole is the mesh among the parts without a
 * name, or else the largest surface. That may hold the other faces, or be the wall alone.
 */
export function readGeometryParts(parts: readonly GeometryPart[], options: ReadMeshOptions = {}): Mesh | Surface {
  const read = parts.map((part) => ({
    ...part,
    content: part.name ? readSurface(part.bytes, part.file, options) : readGeometry(part.bytes, part.file, options),
  }));
  const size = ({ name, content }: (typeof read)[number]): number =>
    name ? 0 : isSurface(content) ? content.triangles.length : Number.MAX_VALUE * (content.dimension - 2);
  const whole = read.reduce((largest, part) => (size(part) > size(largest) ? part : largest));
  const faces = read.flatMap((part) => {
    if (part === whole) return [];
    if (isSurface(part.content)) return facesOf(part, part.content);
    // A cap in a coordinate plane looks like a 2D mesh.
    if (size(whole) > 0 && part.content.dimension === 2) return facesOf(part, readSurface(part.bytes, part.file));
    throw new FormatError(part.file, undefined, `it is a second mesh, beside ${whole.file}`, 'Name the file to use');
  });
  if (faces.length === 0) return whole.content;
  const stem = stemOf(whole.file);
  const isNumbered = ({ name, id }: Face): number => Number(name === String(id));
  return tagFaces(
    whole.content,
    faces.toSorted((a, b) => isNumbered(a) - isNumbered(b)),
    {
      file: whole.file,
      restName: /wall/i.test(stem) || faces.some(({ name }) => name === 'wall') ? stem : 'wall',
      sift: parts.every(({ name }) => !name),
      onNotice: options.onNotice,
    },
  );
}
