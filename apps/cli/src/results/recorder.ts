import type { Notice, SimulationEvent, Start, Step } from '@oseen/dataflow';
import { singleProcess, type Communicator } from '@oseen/linalg';
import { maxOverRanks, together } from '@oseen/linalg/internal';
import type { Mpi } from '@oseen/mpi';
import { adaptedMeshOf, levelsCsvOf, recordOf, reportOf, summaryOf, wallVtpOf, type RunOutcome } from '@oseen/results';
import { basename, extname } from 'node:path';
import type { CaseSource } from '../case-source.js';
import { storeCheckpoint } from './checkpoint-files.js';
import { FieldFiles } from './field-files.js';
import { writeAtomically } from './files.js';
import type { FileKind, ResultsFolder } from './folder.js';
import { Meter } from './performance.js';
import { keptSeries, readSeries, SeriesFile } from './series-file.js';

export interface RecorderOptions {
  readonly source: CaseSource;
  readonly threads: number;
  /** The processes that share the run. All record it together, and the first writes what is not in pieces. */
  readonly mpi?: Mpi;
  /** Whether results of another case may be replaced. */
  readonly overwrite?: boolean;
  /** Whether the run goes on from the folder's checkpoint, if it has one. */
  readonly resume?: boolean;
  /** When the set-up began, by `performance.now()`. By default, when the process did. */
  readonly began?: number;
}

/** Without `output.checkpointEvery`, checkpoints are this far apart at least, and take at most this share of the time. */
const CHECKPOINTS = { seconds: 10, share: 0.02 };

/** Writes the results of one run as its events come. */
export class Recorder {
  last?: Step;
  private open?: { start: Start; series?: SeriesFile; fields: FieldFiles };
  private notices: Notice[] = [];
  private nextCheckpoint = 0;
  private readonly meter: Meter;
  private readonly communicator: Communicator;

  constructor(
    readonly folder: ResultsFolder,
    private readonly options: RecorderOptions,
  ) {
    this.meter = new Meter(options.threads, options.mpi);
    this.communicator = options.mpi ?? singleProcess;
  }

  handle(event: SimulationEvent): void {
    if (event.type === 'started') this.begin(event);
    if (event.type === 'notice') this.notices.push(event);
    if (event.type === 'step') this.record(event.step);
    if (event.type === 'level') this.recordLevel(event.step);
    if (event.type === 'started' || event.type === 'step') this.meter.beginStep();
  }

  /** Writes what belongs at the end of a run, however it ended. */
  close(outcome: RunOutcome): void {
    const { last, open } = this;
    // A run that was resumed at its end has nothing to add.
    if (!open || (!last && open.start.index > 0)) return;
    // Steady flow that ends before its last level keeps the one that it has.
    const cutShort = last && !last.case.time && last.progress < 1;
    if (cutShort) open.series?.append(recordOf(last));
    if (last && outcome.status === 'stopped') this.checkpoint(last);
    if (last && (outcome.status !== 'stopped' || cutShort)) open.fields.write(last);
    this.write('mesh', last && adaptedMeshOf(last));
    this.write('wall', last && wallVtpOf(last));
    this.summarize(open.start, outcome);
    // Last, since a checkpoint at the end tells --resume that all else is there.
    if (last && outcome.status === 'finished') this.checkpoint(last);
  }

  private onFirst<T>(work: () => T): T | undefined {
    return together(this.communicator, () => (this.communicator.rank === 0 ? work() : undefined));
  }

  private write(kind: FileKind, content?: string | Uint8Array): void {
    this.onFirst(() => content !== undefined && writeAtomically(this.folder.file(kind), content));
  }

  private begin(start: Start): void {
    const { folder, options } = this;
    const { source, overwrite, began = 0 } = options;
    const fields = new FieldFiles(folder, this.communicator);
    const series = this.onFirst(() => {
      const owner = { case: start.case, files: Object.fromEntries(source.fingerprints) };
      const resumed = options.resume && start.levels;
      if (!this.open && !overwrite && !resumed && start.index === 0) folder.checkOwner(owner);
      const kept = keptSeries(folder.file('series'), start.index);
      folder.claim(owner, start.index, Boolean(start.levels));
      fields.adopt(kept);
      return new SeriesFile(folder.file('series'), kept);
    });
    if (!this.open) this.meter.endSetup(began);
    this.open = { start, series, fields };
    this.notices = [...start.notices];
    this.nextCheckpoint = performance.now() + 1000 * CHECKPOINTS.seconds;
    if (start.index === 0) this.last = undefined;
  }

  private record(step: Step): void {
    const { index, progress, seconds } = step;
    const { every, checkpointEvery } = step.case.output;
    this.meter.add(seconds);
    this.onFirst(() => this.open?.series?.append(recordOf(step)));
    this.last = step;
    if (every && index % every === 0) this.open?.fields.write(step);
    const due = checkpointEvery
      ? index % checkpointEvery === 0
      : maxOverRanks(performance.now() - this.nextCheckpoint, this.communicator) >= 0;
    if (due && progress < 1) this.checkpoint(step);
  }

  private recordLevel(step: Step): void {
    this.write('levels', levelsCsvOf(step) ?? '');
    if (step === this.last) return;
    this.last = step;
    this.meter.add(step.seconds, 0);
    this.checkpoint(step);
  }

  private checkpoint(step: Step): void {
    const started = performance.now();
    if (step.case.time || step.progress >= 1) this.onFirst(() => this.open?.series?.flush());
    storeCheckpoint(this.folder, step, this.communicator);
    const now = performance.now();
    this.nextCheckpoint = now + Math.max(1000 * CHECKPOINTS.seconds, (now - started) / CHECKPOINTS.share);
  }

  private summarize(start: Start, outcome: RunOutcome): void {
    const { folder, last, options } = this;
    const summary = summaryOf(outcome, start, this.meter.read(), this.notices, last);
    this.write('summary', `${JSON.stringify(summary, undefined, 2)}\n`);
    if (!last) return;
    const title = basename(options.source.path, extname(options.source.path));
    const series = this.onFirst(() => readSeries(folder.file('series'))) ?? { columns: [], rows: [] };
    this.write('report', reportOf(title, last, series, summary));
  }
}
