import { isSurface, surfaceMeasures, type Mesh, type Surface } from '@oseen/geometry';
import { formatPoint } from '@oseen/geometry/internal';
import { wantsTensorCells } from '../../case/schema/elements.js';
import { stage } from '../../graph/stage.js';
import { readGeometryFiles } from '../../setup/geometry-files.js';
import { withGuessedCaps } from '../../setup/untagged.js';
import { hostStage, readFile, type Host } from '../host.js';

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
  const geometry = readGeometryFiles(
    watched,
    { file, faces },
    { onNotice: (message) => notify({ level: 'info', message }), keepShape },
  );
  if (isSurface(geometry) || geometry.boundaries.length > 0) return geometry;
  const guessed = !read(({ boundaries }) => 'untagged' in boundaries) && withGuessedCaps(geometry);
  if (!guessed) return geometry;
  const caps = guessed.boundaries
    .slice(1)
    .map(({ name, facets }) => `${name} at ${formatPoint(surfaceMeasures(guessed, facets).centroid)}`);
  const message = `${file} tags no boundaries, so its flat ends were named by size: ${caps.join(', ')}. The rest is wall. That is a guess.`;
  notify({ level: 'warning', message });
  return guessed;
});
