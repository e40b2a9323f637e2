import type { Step } from '@oseen/dataflow';
import type { SceneField } from '@oseen/view';
import { colorScale } from '@oseen/view/internal';
import { START_UP } from './history.js';

/** Without a period, a range is held for so many steps. */
const STEPS = 60;

/** The range of a field over the last cycle. Colours that were fitted to each step would hide that it pulses. */
export class HeldRange {
  private seen: { index: number; time: number; low: number; high: number }[] = [];

  after({ index, time, case: run }: Step, field: SceneField): [number, number] | undefined {
    const period = run.time?.period;
    this.seen = this.seen.filter(
      (old) => old.index > START_UP && (period ? time - old.time < period : index - old.index < STEPS),
    );
    const { kind, low, high } = colorScale(field);
    if (kind === 'empty') return undefined;
    this.seen.push({ index, time, low, high });
    return [Math.min(...this.seen.map((old) => old.low)), Math.max(...this.seen.map((old) => old.high))];
  }
}
