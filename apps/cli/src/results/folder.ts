import type { Case } from '@oseen/dataflow';
import { differences } from '@oseen/dataflow/internal';
import type { Communicator } from '@oseen/linalg';
import { RESULTS_VERSION } from '@oseen/results';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { causeOf, InputError } from '../errors.js';
import { PARTIAL, writeAtomically } from './files.js';

/** The checkpoint comes first, so that a folder that is half cleared has none. */
const NAMES = {
  checkpoint: 'checkpoint.bin',
  summary: 'summary.json',
  report: 'report.html',
  wall: 'wall.vtp',
  collection: 'fields.pvd',
  series: 'series.csv',
  levels: 'levels.csv',
  mesh: 'adapted.msh',
  owner: 'run.json',
};

export type FileKind = keyof typeof NAMES;

const FIELDS = 'fields';
/** A step's fields: one grid, or the list of its pieces, or their folder; and any of those half written. */
const FIELDS_FILE = /^step-(\d+)(\.p?vtu)?(\.partial)?$/;
const CHECKPOINT_PARTS = /^checkpoint-\d+-of-\d+$/;

const padded = (index: number): string => String(index).padStart(6, '0');

/** What a folder's results were computed from. */
export interface Owner {
  readonly case: Case;
  /** A hash of each file that the case names. */
  readonly files: Readonly<Record<string, string>>;
}

/** A folder of results. It touches only files with the names that a run writes. */
export class ResultsFolder {
  constructor(readonly path: string) {}

  file(kind: FileKind): string {
    return join(this.path, NAMES[kind]);
  }

  /** The fields of a step, relative to the folder. */
  fieldsName(index: number, extension: '.vtu' | '.pvtu' | ''): string {
    return `${FIELDS}/step-${padded(index)}${extension}`;
  }

  /** The steps whose fields are in the folder, ascending. */
  stepsWithFields(): { index: number; file: string }[] {
    return this.fieldFiles()
      .filter(({ file }) => file.endsWith('vtu'))
      .sort((a, b) => a.index - b.index);
  }

  /** One process's part of a checkpoint, relative to the folder. */
  checkpointPartName(index: number, { rank, size }: Communicator): string {
    return `checkpoint-${padded(index)}-of-${size}/part-${rank}.bin`;
  }

  /** Removes the parts of all checkpoints but the one with the part `kept`. */
  removeCheckpointParts(kept?: string): void {
    for (const name of readdirSync(this.path)) {
      if (CHECKPOINT_PARTS.test(name) && !kept?.startsWith(`${name}/`))
        rmSync(join(this.path, name), { recursive: true, force: true });
    }
  }

  /** Refuses if the folder holds results that `owner` did not compute. */
  checkOwner(owner: Owner): void {
    if (!Object.values(NAMES).some((name) => existsSync(join(this.path, name)))) return;
    let changed: string[] | undefined;
    try {
      const stored = JSON.parse(readFileSync(this.file('owner'), 'utf8')) as Owner;
      changed = [
        ...differences(stored.case, JSON.parse(JSON.stringify(owner.case))),
        ...differences(stored.files, owner.files),
      ];
    } catch {
      changed = undefined;
    }
    if (changed?.length === 0) return;
    const how = changed ? ` (it differs in ${changed.slice(0, 4).join(', ')}${changed.length > 4 ? ', ...' : ''})` : '';
    throw new InputError(
      `${this.path} holds the results of another case${how}. Choose another --out, or add --overwrite to replace them.`,
    );
  }

  /** Makes the folder `owner`'s, with nothing in it from after step `index`. An adapted mesh that is its input stays. */
  claim(owner: Owner, index: number, keepsLevels = false): void {
    const kept = [
      NAMES.owner,
      ...(keepsLevels ? [NAMES.checkpoint, NAMES.levels] : []),
      ...Object.keys(owner.files).flatMap((file) => (basename(file) === NAMES.mesh ? NAMES.mesh : [])),
    ];
    try {
      mkdirSync(join(this.path, FIELDS), { recursive: true });
      const outdated = [
        ...(index === 0 ? Object.values(NAMES).filter((name) => !kept.includes(name)) : []),
        ...this.fieldFiles().flatMap(({ index: step, file }) => (step > index || file.endsWith(PARTIAL) ? file : [])),
      ];
      for (const name of outdated) rmSync(join(this.path, name), { force: true, recursive: !name.includes('.') });
      if (index === 0 && !keepsLevels) this.removeCheckpointParts();
    } catch (error) {
      throw new InputError(`Cannot put results in ${this.path}: ${causeOf(error)}. Choose another --out.`);
    }
    writeAtomically(this.file('owner'), `${JSON.stringify({ version: RESULTS_VERSION, ...owner }, undefined, 2)}\n`);
  }

  private fieldFiles(): { index: number; file: string }[] {
    const names = existsSync(join(this.path, FIELDS)) ? readdirSync(join(this.path, FIELDS)) : [];
    return names.flatMap((name) => {
      const match = FIELDS_FILE.exec(name);
      return match ? [{ index: Number(match[1]), file: `${FIELDS}/${name}` }] : [];
    });
  }
}
