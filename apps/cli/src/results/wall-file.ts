import type { Step } from '@oseen/dataflow';
import { writeVtp } from '@oseen/io';
import { writeAtomically } from './files.js';
import type { ResultsFolder } from './folder.js';

/** Writes wall.vtp, if the case has a wall. */
export function writeWall(folder: ResultsFolder, { wall }: Step): void {
  if (!wall) return;
  const surface = wall();
  writeAtomically(
    folder.file('wall'),
    writeVtp({ ...surface, cellType: surface.dimension === 3 ? 'triangle' : 'line' }),
  );
}
