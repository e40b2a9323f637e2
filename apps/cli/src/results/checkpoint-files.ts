import { readCheckpoint, writeCheckpoint, writeCheckpointPart, type Checkpoint, type Step } from '@oseen/dataflow';
import type { Communicator } from '@oseen/linalg';
import { together } from '@oseen/linalg/internal';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { readInput } from '../files.js';
import { writeAtomically, writeInFolder } from './files.js';
import type { ResultsFolder } from './folder.js';

/** The folder's checkpoint, if it has one. */
export function loadCheckpoint(folder: ResultsFolder): Checkpoint | undefined {
  const path = folder.file('checkpoint');
  return existsSync(path)
    ? readCheckpoint(readInput(path), path, (file) => readInput(join(folder.path, file)))
    : undefined;
}

/** Parts go to a new folder, and the old ones stay until the file that lists the new is there: so one checkpoint is always whole. */
export function storeCheckpoint(folder: ResultsFolder, step: Step, communicator: Communicator): void {
  const file = folder.checkpointPartName(step.index, communicator);
  const { part, checkpoint } =
    communicator.size > 1 ? writeCheckpointPart(step, file) : { part: undefined, checkpoint: writeCheckpoint(step) };
  together(communicator, () => part && writeInFolder(join(folder.path, file), part));
  together(communicator, () => {
    if (!checkpoint) return;
    writeAtomically(folder.file('checkpoint'), checkpoint);
    folder.removeCheckpointParts(part && file);
  });
}
