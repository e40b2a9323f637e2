import {
  CaseError,
  describeProblem,
  draftCase,
  draftText,
  importRcrt,
  importSolverXml,
  parseCase,
} from '@oseen/dataflow';
import type { CaseDraft } from '@oseen/dataflow';
import { isSolverXml } from '@oseen/dataflow/internal';
import { lstatSync, writeFileSync } from 'node:fs';
import { basename, dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { causeOf, InputError } from '../errors.js';
import { listFolder, readGeometryAt, readInput, workingFolder } from '../files.js';
import { CASE_SCHEMA } from '../installation.js';
import { printable, say } from '../terminal/terminal.js';

export interface InitOptions {
  readonly output?: string;
  readonly rcr?: string;
}

const quoted = (path: string): string => (/^[\w./-]+$/.test(path) ? path : JSON.stringify(path));

function draftFor(path: string, casePath: string): CaseDraft {
  const pathOf = (own: string): string => {
    const fromCase = relative(dirname(casePath), own).replaceAll(sep, '/') || '.';
    return isAbsolute(own) && fromCase.startsWith('../../') ? own : fromCase;
  };
  if (listFolder(path) || !isSolverXml(readInput(path))) return draftCase(readGeometryAt(path), { file: pathOf(path) });
  return importSolverXml(workingFolder, path, pathOf);
}

/** `oseen init`: writes a case for a mesh, a surface or a solver.xml, and prints it. It never replaces a file. */
export function init(path: string, options: InitOptions): number {
  const { output: out = `${basename(resolve(path)).replace(/(?<=.)(\.[a-z]\w*)*$/i, '')}.yaml`, rcr } = options;
  if (lstatSync(out, { throwIfNoEntry: false })) {
    throw new InputError(`${out} exists already, and is left as it is. Choose another name with -o.`);
  }
  const plain = draftFor(path, out);
  const draft = rcr ? importRcrt(plain, readInput(rcr), rcr) : plain;
  const text = `# yaml-language-server: $schema=${pathToFileURL(CASE_SCHEMA).href}\n${draftText(draft)}`;
  try {
    writeFileSync(out, text, { flag: 'wx' });
  } catch (error) {
    throw new InputError(`Cannot write ${out}: ${causeOf(error)}.`);
  }
  console.log(printable(text));
  try {
    parseCase(draft.input);
  } catch (error) {
    if (!(error instanceof CaseError)) throw error;
    throw new InputError(`Wrote ${out}, but it must be corrected:\n${error.problems.map(describeProblem).join('\n')}`);
  }
  say(`Wrote ${out}. Check its guesses, and then: oseen run ${quoted(out)} --out results`);
  return 0;
}
