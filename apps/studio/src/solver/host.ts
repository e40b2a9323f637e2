import type { Host } from '@oseen/dataflow';
import type { Files } from '../messages.js';

/** A host for files in memory. Its folders are the beginnings of their paths. */
export const hostFor = (files: () => Files): Host => ({
  read(path) {
    const bytes = files().get(path);
    if (!bytes) throw new Error('the studio does not have this file yet. Drop it on the page');
    return bytes;
  },
  list(path) {
    const folder = path.replace(/[/\\]*$/, '/');
    const inside = [...files().keys()].filter((other) => other.startsWith(folder));
    return inside.length > 0
      ? [...new Set(inside.map((other) => other.slice(folder.length).split('/')[0]))]
      : undefined;
  },
  stamp: (path) => files().get(path),
});
