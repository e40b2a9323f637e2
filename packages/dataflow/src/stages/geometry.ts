import type { Mesh, Surface } from '@oseen/geometry';
import { wantsTensorCells } from '../case/schema/elements.js';
import { readGeometryFiles } from '../files/geometry-files.js';
import { stage } from '../graph/stage.js';
import { hostStage, readFile, type Host } from './host.js';

/** What `mesh.file` and `mesh.faces` hold, in the unit of the file. */
export const geometryStage = stage<Mesh | Surface>('mesh file', (context) => {
  const { read, use, notify } = context;
  const { file = '', faces = {} } = read(({ mesh }) => ({ file: mesh.file, faces: mesh.faces }));
  const host = use(hostStage);
  const keyOf = (path: string): string[] => {
    const name = Object.keys(faces).find((own) => faces[own].file === path);
    return name === undefined ? ['mesh', 'file'] : ['mesh', 'faces', name, 'file'];
  };
  const watched: Host = {
    read: (path) => readFile(context, path, keyOf(path)),
    list: (path) => read(() => host.list?.(path)),
  };
  const keepShape = read(wantsTensorCells);
  return readGeometryFiles(watched, { file, faces }, (message) => notify({ level: 'info', message }), { keepShape });
});
