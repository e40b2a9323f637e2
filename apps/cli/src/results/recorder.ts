import { writeCheckpoint, type Notice, type SimulationEvent, type Start, type Step } from '@oseen/dataflow';
import { adaptedMeshOf, levelsCsvOf, recordOf, reportOf, summaryOf, wallVtpOf, type RunOutcome } from '@oseen/results';
import { basename, extname } from 'node:path';
import type { CaseSource } from '../case-source.js';
import { FieldFiles } from './field-files.js';
import { writeAtomically } from './files.js';
import type { ResultsFolder } from './folder.js';
import { keptSeries, readSeries, SeriesFile } from './series-file.js';

export interface RecorderOptions {
  readonly source: CaseSource;
  readonly threads: number;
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
  private open?: { start: Start; series: SeriesFile; fields: FieldFiles };
  private notices: Notice[] = [];
  private readonly timing = { setupSeconds: 0, steps: 0, seconds: 0, nextCheckpoint: 0 };

  constructor(
    readonly folder: ResultsFolder,
    private readonly options: RecorderOptions,
  ) {}

  handle(event: SimulationEvent): void {
    if (event.type === 'started') this.begin(event);
    if (event.type === 'notice') this.notices.push(event);
    if (event.type === 'step') this.record(event.step);
    if (event.type === 'level') this.recordLevel(event.step);
  }

  /** Writes what belongs at the end of a run, however it ended. */
  close(outcome: RunOutcome): void {
    const { last, open } = this;
    // A run that was resumed at its end has nothing to add.
    if (!open || (!last && open.start.index > 0)) return;
    // Steady flow that ends before its last level keeps the one that it has.
    const cutShort = last && !last.case.time && last.progress < 1;
    if (cutShort) open.series.append(recordOf(last));
    if (last && outcome.status === 'stopped') this.checkpoint(last);
    if (last && (outcome.status !== 'stopped' || cutShort)) open.fields.write(last);
    const mesh = last && adaptedMeshOf(last);
    if (mesh) writeAtomically(this.folder.file('mesh'), mesh);
    const wall = last && wallVtpOf(last);
    if (wall) writeAtomically(this.folder.file('wall'), wall);
    this.summarise(open.start, outcome);
    // Last, since a checkpoint at the end tells --resume that all else is there.
    if (last && outcome.status === 'finished') this.checkpoint(last);
  }

  private begin(start: Start): void {
    const { source, overwrite, began = 0 } = this.options;
    const owner = { case: start.case, files: Object.fromEntries(source.fingerprints) };
    const resumed = this.options.resume && start.levels;
    if (!this.open && !overwrite && !resumed && start.index === 0) this.folder.checkOwner(owner);
    const kept = keptSeries(this.folder.file('series'), start.index);
    this.folder.claim(owner, start.index, Boolean(start.levels));
    if (!this.open) this.timing.setupSeconds = (performance.now() - began) / 1000;
    this.open = {
      start,
      series: new SeriesFile(this.folder.file('series'), kept),
      fields: new FieldFiles(this.folder, kept),
    };
    this.notices = [...start.notices];
    this.timing.nextCheckpoint = performance.now() + 1000 * CHECKPOINTS.seconds;
    if (start.index === 0) this.last = undefined;
  }

  private record(step: Step): void {
    const { index, progress, seconds } = step;
    const { every, checkpointEvery } = step.case.output;
    this.open?.series.append(recordOf(step));
    this.last = step;
    this.timing.steps++;
    this.timing.seconds += seconds;
    if (every && index % every === 0) this.open?.fields.write(step);
    const due = checkpointEvery ? index % checkpointEvery === 0 : performance.now() >= this.timing.nextCheckpoint;
    if (due && progress < 1) this.checkpoint(step);
  }

  private recordLevel(step: Step): void {
    writeAtomically(this.folder.file('levels'), levelsCsvOf(step) ?? '');
    if (step === this.last) return;
    this.last = step;
    this.timing.seconds += step.seconds;
    this.checkpoint(step);
  }

  private checkpoint(step: Step): void {
    const started = performance.now();
    if (step.case.time || step.progress >= 1) this.open?.series.flush();
    writeAtomically(this.folder.file('checkpoint'), writeCheckpoint(step));
    const now = performance.now();
    this.timing.nextCheckpoint = now + Math.max(1000 * CHECKPOINTS.seconds, (now - started) / CHECKPOINTS.share);
  }

  private summarise(start: Start, outcome: RunOutcome): void {
    const { folder, last, options } = this;
    const { setupSeconds, steps, seconds } = this.timing;
    const performance = {
      threads: options.threads,
      setupSeconds,
      secondsPerStep: seconds / Math.max(1, steps),
      peakMiB: Math.ceil(process.resourceUsage().maxRSS / 1024),
    };
    const summary = summaryOf(outcome, start, performance, this.notices, last);
    writeAtomically(folder.file('summary'), `${JSON.stringify(summary, undefined, 2)}\n`);
    if (!last) return;
    const title = basename(options.source.path, extname(options.source.path));
    writeAtomically(folder.file('report'), reportOf(title, last, readSeries(folder.file('series')), summary));
  }
}
