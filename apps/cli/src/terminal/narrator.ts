import type { SimulationEvent, StageEvent, Step } from '@oseen/dataflow';
import { duration, say, short, showProgress } from './terminal.js';

/** Tells the user how a run goes, and after each change what was kept and what was redone. */
export class Narrator {
  private size = '';
  /** The events of a change, up to the first use of the preconditioner after it. */
  private change: StageEvent[] = [];
  private phase: 'first case' | 'running' | 'changed' = 'first case';
  private since?: { progress: number; at: number };

  handle(event: SimulationEvent): void {
    if (event.type === 'notice') say(event.level === 'warning' ? `Warning: ${event.message}` : event.message);
    if (event.type === 'stage' && (event.stage !== 'preconditioner' || this.phase === 'changed'))
      this.change.push(event);
    if (event.type === 'started') {
      const size = `${event.cells.toLocaleString('en')} cells, ${event.unknowns.toLocaleString('en')} unknowns.`;
      if (size !== this.size) say((this.size = size));
      if (this.phase === 'first case') this.change = [];
      else
        say(
          event.index > 0 ? `Changed; carrying on after step ${event.index}.` : 'Changed; starting from the beginning.',
        );
      this.phase = this.phase === 'first case' ? 'running' : 'changed';
      this.since = undefined;
    }
    if (['step', 'level', 'finished', 'failed'].includes(event.type) && this.phase === 'changed') this.reportChange();
    if (event.type === 'step') this.reportStep(event.step);
    // What a finer mesh redoes is no part of the next change.
    if (event.type === 'step' || event.type === 'level') this.change = [];
  }

  private reportChange(): void {
    const labels = { reused: 'kept', refreshed: 'refreshed', computed: 'redone' };
    const events = this.change.splice(0);
    for (const [action, label] of Object.entries(labels)) {
      const matching = events.filter((event) => event.action === action);
      const seconds = matching.reduce((sum, event) => sum + event.seconds, 0);
      const names = [...new Set(matching.map(({ stage }) => stage))].join(', ') || 'nothing';
      say(`  ${label}: ${names}${action === 'reused' || matching.length === 0 ? '' : ` (${duration(seconds)})`}`);
    }
    this.phase = 'running';
  }

  private reportStep({ index, time, iterations, progress, case: run }: Step): void {
    const now = performance.now();
    const since = (this.since ??= { progress, at: now });
    const left = (((now - since.at) / 1000) * (1 - progress)) / (progress - since.progress);
    const place = run.time ? `step ${index}, t = ${short(time)}` : `step ${index}`;
    showProgress(
      progress,
      `${place}, ${iterations} iterations${left > 0 && left < Infinity ? `, ${duration(left)} left` : ''}`,
    );
  }
}
