import type { Step } from '@oseen/dataflow';
import { writePvd } from '@oseen/io';
import type { Communicator } from '@oseen/linalg';
import { together } from '@oseen/linalg/internal';
import { pvtuOf, vtuOf, type Series } from '@oseen/results';
import { basename, dirname, join } from 'node:path';
import { writeAtomically, writeInFolder } from './files.js';
import type { ResultsFolder } from './folder.js';

/** The VTU files of a run, and the fields.pvd that lists them. Several processes each write a piece, and the first the lists. */
export class FieldFiles {
  private readonly written = new Map<number, { time: number; file: string }>();

  constructor(
    private readonly folder: ResultsFolder,
    private readonly communicator: Communicator,
  ) {}

  /** The first process takes over the files in the folder, whose times the series has. */
  adopt({ columns, rows }: Series): void {
    for (const { index, file } of this.folder.stepsWithFields())
      this.written.set(index, { time: rows[index - 1][columns.indexOf('t')], file });
    if (rows.length > 0) this.writeCollection();
  }

  write(step: Step): void {
    const { folder, communicator } = this;
    if (this.written.has(step.index)) return;
    const file = folder.fieldsName(step.index, communicator.size > 1 ? '.pvtu' : '.vtu');
    const bytes =
      communicator.size > 1 ? this.writePiece(step, join(folder.path, folder.fieldsName(step.index, ''))) : vtuOf(step);
    together(communicator, () => {
      this.written.set(step.index, { time: step.time, file });
      if (communicator.rank > 0) return;
      writeAtomically(join(folder.path, file), bytes);
      this.writeCollection();
    });
  }

  /** Gives the list of all pieces, which lies beside their folder. */
  private writePiece(step: Step, pieces: string): Uint8Array {
    const { communicator } = this;
    const files = Array.from({ length: communicator.size }, (_, rank) => `${basename(pieces)}/part-${rank}.vtu`);
    const { piece, list } = pvtuOf(step, files);
    together(communicator, () => writeInFolder(join(dirname(pieces), files[communicator.rank]), piece));
    return list;
  }

  private writeCollection(): void {
    writeAtomically(this.folder.file('collection'), writePvd([...this.written.values()]));
  }
}
