import type { Step } from '@oseen/dataflow';
import { writePvd } from '@oseen/io';
import { vtuOf, type Series } from '@oseen/results';
import { join } from 'node:path';
import { writeAtomically } from './files.js';
import type { ResultsFolder } from './folder.js';

/** The VTU files of a run, and the fields.pvd that lists them. */
export class FieldFiles {
  private readonly times = new Map<number, number>();

  /** Takes over the files in the folder, whose times the series has. */
  constructor(
    private readonly folder: ResultsFolder,
    { columns, rows }: Series,
  ) {
    for (const index of folder.stepsWithFields()) this.times.set(index, rows[index - 1][columns.indexOf('t')]);
    if (rows.length > 0) this.writeCollection();
  }

  write(step: Step): void {
    if (this.times.has(step.index)) return;
    writeAtomically(join(this.folder.path, this.folder.fieldsName(step.index)), vtuOf(step));
    this.times.set(step.index, step.time);
    this.writeCollection();
  }

  private writeCollection(): void {
    const entries = [...this.times].map(([index, time]) => ({ time, file: this.folder.fieldsName(index) }));
    writeAtomically(this.folder.file('collection'), writePvd(entries));
  }
}
