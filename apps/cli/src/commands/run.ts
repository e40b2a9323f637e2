import { parseCase, simulate } from '@oseen/dataflow';
import type { Case, ChangeMode, Checkpoint } from '@oseen/dataflow';
import { defaultThreads, differences, endOf } from '@oseen/dataflow/internal';
import { CaseSource } from '../case-source.js';
import { EXIT, messageOf } from '../errors.js';
import type { Processes } from '../processes.js';
import { loadCheckpoint } from '../results/checkpoint-files.js';
import { ResultsFolder } from '../results/folder.js';
import { Recorder } from '../results/recorder.js';
import { SystemDump } from '../results/system-files.js';
import { Narrator } from '../terminal/narrator.js';
import { say, short } from '../terminal/terminal.js';
import { closeAfter, followUntilInterrupted } from './recording.js';
import { edits } from './watch.js';

export interface RunOptions {
  readonly out: string;
  readonly set?: string[];
  readonly threads?: number;
  readonly overwrite?: boolean;
  readonly resume?: boolean;
  readonly watch?: boolean;
  readonly onChange?: ChangeMode;
  readonly dumpSystem?: number;
  readonly mpi?: boolean;
}

function findCheckpoint(folder: ResultsFolder, next: Case): Checkpoint | undefined {
  const checkpoint = loadCheckpoint(folder);
  if (!checkpoint) return void say(`There is no checkpoint in ${folder.path}, so the run starts from the beginning.`);
  const changed = differences(checkpoint.case, JSON.parse(JSON.stringify(next)));
  const { index, levels } = checkpoint.state;
  say(
    `Resuming after step ${index}, at t = ${short(levels[0].time)}${changed.length ? `, with a changed ${changed.join(', ')}` : ''}.`,
  );
  return checkpoint;
}

/** `oseen run`. Returns the exit status. */
export async function run(casePath: string, options: RunOptions, processes: Processes): Promise<number> {
  const { mpi, communicator } = processes;
  const { out, set, threads = mpi ? 1 : defaultThreads(), overwrite, resume, watch, onChange = 'continue' } = options;
  const source = new CaseSource(casePath, set);
  const recorder = new Recorder(new ResultsFolder(out), { source, threads, mpi, overwrite, resume });
  const narrator = new Narrator();
  const dump = options.dumpSystem ? new SystemDump(out, options.dumpSystem) : undefined;
  let activity: 'running' | 'finished' | 'failed' = 'running';
  try {
    const first = source.load();
    const checked = parseCase(first);
    const hasTimeLeft = ({ time }: Case): boolean =>
      !time || endOf({ period: Number(recorder.last?.figures.period), ...time }) > (recorder.last?.time ?? 0);
    const { events$ } = simulate(watch ? edits(source, first) : first, {
      host: source,
      threads,
      communicator,
      extensions: dump && [dump.extension],
      resume: resume ? findCheckpoint(recorder.folder, checked) : undefined,
      onFailure: watch ? 'wait' : 'error',
      onChange: (next) => (activity !== 'failed' && hasTimeLeft(next) ? onChange : 'restart'),
    });
    const interrupted = await followUntilInterrupted(
      events$,
      (event) => {
        recorder.handle(event);
        narrator.handle(event);
        if (event.type === 'started') activity = 'running';
        if (event.type === 'rejected') say(`The edit was not taken. ${messageOf(source.explain(event.error))}`);
        if (event.type === 'failed') {
          say(messageOf(source.explain(event.error)));
          closeAfter(event.error, recorder);
        }
        if (event.type === 'finished') {
          recorder.close({ status: 'finished' });
          if (dump && !dump.written) say(`No system was written, since this run did not take a step ${dump.step}.`);
          say(`Done. The results are in ${out}; open ${recorder.folder.file('report')}.`);
        }
        if (event.type === 'finished' || event.type === 'failed') {
          activity = event.type;
          if (watch) say(`Watching ${casePath} for edits. Press Ctrl-C to leave.`);
        }
      },
      communicator,
    );
    if (!interrupted || activity !== 'running') return (activity as string) === 'failed' ? EXIT.failed : 0;
    recorder.close({ status: 'stopped' });
    say(
      recorder.last
        ? `Stopped after step ${recorder.last.index}. Add --resume to go on from its checkpoint.`
        : 'Stopped.',
    );
    return EXIT.interrupted;
  } catch (error) {
    const agreed = processes.agreeOn(source.explain(error));
    if (activity === 'running') closeAfter(agreed, recorder);
    throw agreed;
  }
}
