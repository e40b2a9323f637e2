import type { Mesh, Surface } from '@oseen/geometry';
import { FormatError, readGeometryParts, type ReadMeshOptions } from '@oseen/io';
import type { Host } from '../stages/host.js';

/** Where a mesh or a surface is: the keys of a case's `mesh` that name files. */
export interface GeometrySource {
  /** A file, or a folder. */
  readonly file: string;
  readonly faces?: Readonly<Record<string, { readonly file: string }>>;
}

const GEOMETRY_FILE = /^[^.].*\.(stl|vtp|vtu|vtk|msh|mesh)(\.gz)?$/i;
const MAX_FILES = 1000;
/** SimVascular's layout. */
const [COMPLETE, VOLUME, SURFACES] = ['mesh-complete', /^mesh-complete\.mesh\.vtu(\.gz)?$/, 'mesh-surfaces'];

/** The folder of a file, with its last slash. */
export const folderOf = (path: string): string => path.replace(/[^/\\]*$/, '');

/** The files of a mesh or a surface, without the faces that are named. */
export function geometryFilesAt(host: Host, path: string, findFaces: boolean): string[] {
  const inside = (folder: string, wanted: RegExp): string[] =>
    (host.list?.(folder || '.') ?? [])
      .filter((name) => wanted.test(name))
      .sort(new Intl.Collator('en', { numeric: true }).compare)
      .map((name) => folder + name);
  const facesIn = (folder: string): string[] => (findFaces ? inside(`${folder}${SURFACES}/`, GEOMETRY_FILE) : []);
  const names = host.list?.(path);
  if (!names) return [path, ...(VOLUME.test(path.slice(folderOf(path).length)) ? facesIn(folderOf(path)) : [])];

  const folder = path.replace(/[/\\]*$/, '/');
  if (names.includes(SURFACES)) {
    const [volumes] = [VOLUME, /\.vtu(\.gz)?$/i].map((own) => inside(folder, own)).filter(({ length }) => length > 0);
    if (volumes) return [...volumes, ...facesIn(folder)];
  }
  if (names.includes(COMPLETE)) return geometryFilesAt(host, folder + COMPLETE, findFaces);
  const files = inside(folder, GEOMETRY_FILE);
  if (files.length > 0 && files.length <= MAX_FILES) return files;
  const problem = `the folder holds ${files.length ? `more than ${MAX_FILES}` : 'no'} mesh or surface files`;
  throw new FormatError(path, undefined, problem, 'Name a file, or a folder with a file for each face');
}

/** Reads a mesh or a surface from a file, from a folder with a file for each face, or from SimVascular's mesh-complete. */
export function readGeometryFiles(
  host: Host,
  { file, faces = {} }: GeometrySource,
  options?: ReadMeshOptions,
): Mesh | Surface {
  const named = Object.entries(faces).map(([name, face]) => ({ name, file: face.file }));
  const parts = [...geometryFilesAt(host, file, named.length === 0).map((path) => ({ file: path })), ...named];
  return readGeometryParts(
    parts.map((part) => ({ ...part, bytes: host.read(part.file) })),
    options,
  );
}
