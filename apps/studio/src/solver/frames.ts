import type { Step } from '@oseen/dataflow';
import { cellCount, type Mesh } from '@oseen/geometry';
import { displayOf } from '@oseen/results/internal';
import type { ReportFigure } from '@oseen/view';
import type { Frame, Progress, Reply, ViewChoice } from '../messages.js';
import { messageOf } from '../problems.js';
import type { History } from './history.js';
import { Pictures } from './pictures.js';

/** Making frames takes at most this share of the solver's time. */
const SHARE = 0.15;
/** Milliseconds between two updates of the plots. */
const PLOT_PAUSE = 250;

function progressOf(step: Step, revision: number): Progress {
  const { index, time, iterations, quantities, figures } = step;
  const ffr = Object.entries(figures.ffr ?? {}).map(([name, value]): ReportFigure => ({
    label: `FFR, ${name}`,
    value: typeof value === 'number' ? value.toFixed(2) : 'none',
  }));
  const nusselt = Object.entries(quantities).find(([name]) => name.startsWith('nusselt:'));
  return {
    revision,
    index,
    time: step.case.time && { label: 'Time', value: time, unit: displayOf(step)('time').unit },
    size: step.adapted && { cells: cellCount(step.adapted.grid.mesh), unknowns: step.adapted.unknowns },
    hasWall: Boolean(step.wall),
    figures: [
      ...ffr,
      ...(nusselt ? [{ label: nusselt[0].replace('nusselt:', 'Nusselt, '), value: nusselt[1] }] : []),
      { label: 'Iterations', value: iterations },
    ],
  };
}

/** The buffers that were made for this frame alone. */
const buffersOf = ({ picture: { field } }: Frame): Transferable[] =>
  [field?.values, field?.vectors].flatMap((array) =>
    array instanceof Float64Array ? [array.buffer as ArrayBuffer] : [],
  );

/** Sends pictures of the latest step. Steps that come while the page is behind are not drawn. */
export class Frames {
  private readonly pictures = new Pictures();
  private view: ViewChoice = { flow: 'none' };
  private subject?: { readonly mesh: Mesh; readonly step?: Step; readonly revision: number };
  private revision = 0;
  private changed = false;
  private unsent = false;
  private pageIsBusy = false;
  private readonly due = { frame: 0, plots: 0 };

  constructor(
    private readonly history: History,
    private readonly reply: (message: Reply, transfer?: Transferable[]) => void,
  ) {}

  /** Shows a mesh that has no step yet, unless there is a run to watch meanwhile. */
  preview(mesh: Mesh): void {
    if (this.subject?.step) return;
    this.subject = { mesh, revision: this.revision };
    this.send();
  }

  /** The steps from here on are those of another case. */
  begin(revision: number, index: number): void {
    [this.revision, this.changed] = [revision, true];
    if (index === 0) this.pictures.forgetRanges();
  }

  choose(view: ViewChoice): void {
    this.view = view;
    this.pictures.forgetRanges();
    this.send();
  }

  acknowledge(): void {
    this.pageIsBusy = false;
    this.sendIfDue();
  }

  /** The first step after a change is always sent, and so is one that is the last for now. */
  offer(step: Step, isLast: boolean): void {
    this.subject = { mesh: Object.values(step.fields)[0].space.mesh, step, revision: this.revision };
    this.unsent = true;
    if (isLast || this.changed) this.send(isLast);
    else this.sendIfDue();
    this.changed = false;
  }

  private sendIfDue(): void {
    if (this.unsent && !this.pageIsBusy && performance.now() >= this.due.frame) this.send(false);
  }

  send(withPlots = true): void {
    if (!this.subject) return;
    const { mesh, step, revision } = this.subject;
    this.unsent = false;
    const started = performance.now();
    try {
      const plots = withPlots || started >= this.due.plots ? this.history.plots() : undefined;
      if (plots) this.due.plots = started + PLOT_PAUSE;
      const frame = {
        picture: this.pictures.of(mesh, step, this.view),
        progress: step && progressOf(step, revision),
        plots,
      };
      this.reply({ type: 'frame', ...frame }, buffersOf(frame));
      this.pageIsBusy = true;
      // A new shape is made once, so its time says nothing about the frames to come.
      if (frame.picture.shape) return;
    } catch (error) {
      this.reply({ type: 'refused', message: `The picture could not be made. ${messageOf(error)}` });
    }
    this.due.frame = started + (performance.now() - started) / SHARE;
  }
}
