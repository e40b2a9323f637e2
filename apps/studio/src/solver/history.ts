import type { Notice, SimulationEvent, Start, Step } from '@oseen/dataflow';
import { defaultThreads } from '@oseen/dataflow/internal';
import { heapUsage } from '@oseen/kernels';
import { recordOf, reportOf, seriesCsvOf, seriesOf, summaryOf, vtuOf, wallVtpOf } from '@oseen/results';
import type { RunOutcome, SeriesRecord } from '@oseen/results';
import { displayOf, levelPlotsOf, plotsOf } from '@oseen/results/internal';
import type { Plot } from '@oseen/view';
import type { ResultKind } from '../messages.js';

/** The plots show so many of the latest steps. */
const WINDOW = 400;
/** A sudden start makes the pressure of so many steps far larger than all that follow, so they set no scale. */
export const START_UP = 4;
const MAX_NOTICES = 50;

/** What a run has produced since it last started from the beginning. */
export class History {
  last?: Step;
  notices: Notice[] = [];
  private readonly records: SeriesRecord[] = [];
  private start?: Start;
  private outcome: RunOutcome = { status: 'stopped' };
  private readonly timing = { setupSeconds: 0, seconds: 0 };

  take(event: SimulationEvent): void {
    if (event.type === 'stage' && event.uses && !this.start) this.timing.setupSeconds += event.seconds;
    if (event.type === 'started') {
      [this.start, this.notices, this.outcome] = [event, [...event.notices], { status: 'stopped' }];
      this.records.length = event.index;
      if (event.index === 0) [this.last, this.timing.seconds] = [undefined, 0];
    }
    if (event.type === 'notice')
      this.notices = [...this.notices, { level: event.level, message: event.message }].slice(-MAX_NOTICES);
    if (event.type === 'step') {
      this.last = event.step;
      this.records.push(recordOf(event.step));
      this.timing.seconds += event.step.seconds;
    }
    if (event.type === 'level') this.last = event.step;
    if (event.type === 'finished') this.outcome = { status: 'finished' };
    if (event.type === 'failed') this.outcome = { status: 'failed', message: event.error.message };
  }

  plots(): Plot[] {
    if (!this.last) return [];
    const { length } = this.records;
    const latest = this.records.slice(Math.max(length - WINDOW, length > 2 * START_UP ? START_UP : 0));
    const plots = plotsOf(seriesOf(latest), displayOf(this.last));
    // That is rounding noise, unless a warning says otherwise.
    return [...levelPlotsOf(this.last), ...plots.filter(({ series }) => series[0].label !== 'imbalance')];
  }

  /** The content of a result file, as the command line would write it now. */
  result(kind: ResultKind, title: string): string | Uint8Array {
    const { last, start, timing } = this;
    if (!last || !start) throw new Error('There are no results before the first step.');
    if (kind === 'fields') return vtuOf(last);
    if (kind === 'wall') {
      const wall = wallVtpOf(last);
      if (!wall) throw new Error('This case has no wall.');
      return wall;
    }
    const series = seriesOf(this.records.length > 0 ? this.records : [recordOf(last)]);
    if (kind === 'series') return seriesCsvOf(series);
    const performance = {
      threads: defaultThreads(),
      setupSeconds: timing.setupSeconds,
      secondsPerStep: timing.seconds / series.rows.length,
      peakMiB: Math.ceil(heapUsage().peak / 2 ** 20),
    };
    return reportOf(title, last, series, summaryOf(this.outcome, start, performance, this.notices, last));
  }
}
