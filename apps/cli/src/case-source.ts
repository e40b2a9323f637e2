import { CaseError, describeProblem, readCaseFile, withValue } from '@oseen/dataflow';
import type { CaseFile, CaseInput, Host, CaseProblem } from '@oseen/dataflow';
import { readValue } from '@oseen/dataflow/internal';
import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { causeOf, InputError } from './errors.js';
import { listFolder, readInput } from './files.js';

/** Splits `fluid.viscosity=0.03` at its first equals sign. */
export function splitAssignment(flag: string, text: string): [path: string, value: string] {
  const at = text.indexOf('=');
  if (at < 1 || at === text.length - 1) {
    throw new InputError(`${flag} takes PATH=VALUE, such as fluid.viscosity=0.03, and got "${text}".`);
  }
  return [text.slice(0, at).trim(), text.slice(at + 1)];
}

/** A case file with the command line's overrides, and the host for the files that it names. */
export class CaseSource implements Host {
  /** A hash of each file that has been read for the case, by the path that the case gives. */
  readonly fingerprints = new Map<string, string>();
  /** The keys that the command line sets, and the flag that sets each. */
  readonly overridden = new Map<string, string>();
  private file?: CaseFile;

  constructor(
    readonly path: string,
    private readonly assignments: readonly string[] = [],
  ) {}

  /** Reads the file as it is now. */
  load(): CaseInput {
    this.file = readCaseFile(readInput(this.path), this.path);
    return this.assignments.reduce((input, assignment) => {
      const [path, text] = splitAssignment('--set', assignment);
      this.overridden.set(path, '--set');
      return withValue(input, path, readValue(path, text));
    }, this.file.content as CaseInput);
  }

  read(path: string): Uint8Array {
    try {
      const bytes = readFileSync(this.locate(path));
      this.fingerprints.set(path, createHash('sha256').update(bytes).digest('hex'));
      return bytes;
    } catch (error) {
      // Remembered, so that a watch notices when the file appears.
      this.fingerprints.set(path, '');
      throw new Error(`${causeOf(error)} (paths are relative to the case: ${this.locate(path)})`, { cause: error });
    }
  }

  list(path: string): string[] | undefined {
    return listFolder(this.locate(path));
  }

  stamp(path: string): string {
    try {
      const { mtimeMs, size, ino } = statSync(this.locate(path));
      return [mtimeMs, size, ino].join();
    } catch {
      return '';
    }
  }

  /** Changes whenever the case or a file that it names does. */
  stampOfAll(): string {
    return [resolve(this.path), ...this.fingerprints.keys()].map((path) => this.stamp(path)).join(';');
  }

  /** Puts the file and line, or the flag, before each problem of a `CaseError`. */
  explain(error: unknown): unknown {
    if (!(error instanceof CaseError)) return error;
    return new InputError(
      error.problems.map((problem) => `${this.placeOf(problem)}: ${describeProblem(problem)}`).join('\n'),
    );
  }

  private placeOf({ path }: CaseProblem): string {
    const [key, line] = [`${path.join('.')}.`, this.file?.lineOf(path)];
    const inFile = line !== undefined && line !== this.file?.lineOf(path.slice(0, -1));
    const flag = [...this.overridden].find(([set]) => key.startsWith(`${set}.`) || (!inFile && set.startsWith(key)));
    if (flag) return `${this.path} with ${flag[1]}`;
    return line ? `${this.path}, line ${line}` : this.path;
  }

  private locate(path: string): string {
    return resolve(dirname(this.path), path);
  }
}
