import type { FieldValues, Step } from '@oseen/dataflow';
import { Field, functionSpace, interpolate } from '@oseen/fem';
import { writePvd, writeVtu } from '@oseen/io';
import { join } from 'node:path';
import { writeAtomically } from './files.js';
import type { ResultsFolder } from './folder.js';
import type { Series } from './series-file.js';

/** All fields of a step, at the nodes of its velocity. */
function vtuOf({ fields, derived }: Step): Uint8Array {
  const { mesh, element, points, cellNodes } = fields.velocity.space;
  const atNodes = ({ space, values }: FieldValues): Float64Array =>
    space.cellNodes === cellNodes
      ? values
      : interpolate(functionSpace(mesh, element, space.components), new Field(space, values));
  const all = [
    ...Object.entries(fields),
    ...Object.entries(derived).map(([name, compute]) => [name, compute()] as const),
  ];
  const pointData = Object.fromEntries(
    all.map(([name, field]) => [name, { components: field.space.components, values: atNodes(field) }]),
  );
  const cellType = element.degree === 1 ? mesh.shape : mesh.shape === 'triangle' ? 'triangle6' : 'tetrahedron10';
  return writeVtu({ dimension: mesh.dimension, points, cells: cellNodes, cellType, pointData });
}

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
