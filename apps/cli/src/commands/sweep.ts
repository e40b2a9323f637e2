import { parseCase, simulate, withValue, type CaseInput } from '@oseen/dataflow';
import { defaultThreads, readValue } from '@oseen/dataflow/internal';
import { csvLine } from '@oseen/io';
import { join } from 'node:path';
import { BehaviorSubject } from 'rxjs';
import { CaseSource, splitAssignment } from '../case-source.js';
import { EXIT, exitStatusOf, InputError, messageOf } from '../errors.js';
import { writeAtomically } from '../results/files.js';
import { ResultsFolder } from '../results/folder.js';
import { Recorder } from '../results/recorder.js';
import { Narrator } from '../terminal/narrator.js';
import { say } from '../terminal/terminal.js';
import { closeAfter, followUntilInterrupted } from './recording.js';
import type { RunOptions } from './run.js';

export interface SweepOptions extends Pick<RunOptions, 'out' | 'set' | 'threads' | 'overwrite'> {
  readonly vary: string[];
}

type Row = Record<string, string | number>;

interface Variant {
  readonly input: CaseInput;
  /** The varied values, by path. */
  readonly values: Row;
}

const MAX_RUNS = 10_000;

/** Every combination of the values, with the last `--vary` changing fastest. */
function variantsOf(source: CaseSource, vary: readonly string[]): Variant[] {
  let variants: Variant[] = [{ input: source.load(), values: {} }];
  for (const [path, text] of vary.map((assignment) => splitAssignment('--vary', assignment))) {
    if (source.overridden.has(path))
      throw new InputError(`${path} is given twice on the command line. Give all its values in one --vary.`);
    source.overridden.set(path, '--vary');
    const values = readValue(path, `[${text}]`) as unknown[];
    if (values.length === 0 || variants.length * values.length > MAX_RUNS) {
      throw new InputError(`A sweep has from 1 to ${MAX_RUNS} runs, not ${variants.length * values.length}.`);
    }
    variants = variants.flatMap((variant) =>
      values.map((value) => ({
        input: withValue(variant.input, path, value),
        values: {
          ...variant.values,
          [path]: typeof value === 'number' || typeof value === 'string' ? value : JSON.stringify(value),
        },
      })),
    );
  }
  return variants;
}

function writeTable(path: string, rows: readonly Row[]): void {
  const columns = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  writeAtomically(path, [columns, ...rows.map((row) => columns.map((name) => row[name] ?? ''))].map(csvLine).join(''));
}

/** `oseen sweep`: all runs are changes to one simulation, so each pays only for what differs. Returns the exit status. */
export async function sweep(
  casePath: string,
  { out, set, vary, threads = defaultThreads(), overwrite }: SweepOptions,
): Promise<number> {
  const source = new CaseSource(casePath, set);
  const rows: Row[] = [];
  const newRecorder = (began?: number): Recorder =>
    new Recorder(new ResultsFolder(join(out, String(rows.length + 1))), { source, threads, overwrite, began });
  let [recorder, status] = [newRecorder(), 0];
  try {
    const variants = variantsOf(source, vary);
    for (const { input } of variants) parseCase(input);
    const announce = (): void => {
      const values = Object.entries(variants[rows.length].values).map((entry) => entry.join(' = '));
      say(`Run ${rows.length + 1} of ${variants.length}: ${values.join(', ')}`);
    };
    const cases = new BehaviorSubject(variants[0].input);

    const conclude = (error?: Error): void => {
      if (error) {
        say(messageOf(source.explain(error)));
        closeAfter(error, recorder);
        status = Math.max(status, exitStatusOf(error));
      } else recorder.close({ status: 'finished' });
      const last = !error && recorder.last;
      const results = last && { steps: last.index, t: last.time, ...last.quantities };
      rows.push({
        run: rows.length + 1,
        ...variants[rows.length].values,
        status: error ? 'failed' : 'finished',
        ...results,
      });
      writeTable(join(out, 'sweep.csv'), rows);
      if (rows.length === variants.length) return cases.complete();
      recorder = newRecorder(performance.now());
      announce();
      cases.next(variants[rows.length].input);
    };

    announce();
    const narrator = new Narrator();
    // A steady solve that carries on starts from the solution before it.
    const { events$ } = simulate(cases, {
      host: source,
      threads,
      onFailure: 'wait',
      onChange: ({ time }) => (time ? 'restart' : 'continue'),
    });
    const interrupted = await followUntilInterrupted(events$, (event) => {
      recorder.handle(event);
      narrator.handle(event);
      if (event.type === 'finished') conclude();
      if (event.type === 'failed' || event.type === 'rejected') conclude(event.error);
    });
    if (interrupted) recorder.close({ status: 'stopped' });
    const finished = rows.filter((row) => row.status === 'finished').length;
    say(`${finished} of ${variants.length} runs finished. The table is ${join(out, 'sweep.csv')}.`);
    return interrupted ? EXIT.interrupted : status;
  } catch (error) {
    throw source.explain(error);
  }
}
