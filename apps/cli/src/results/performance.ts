import { heapUsage } from '@oseen/kernels';
import { singleProcess } from '@oseen/linalg';
import { sumOverRanks } from '@oseen/linalg/internal';
import type { Mpi, Traffic } from '@oseen/mpi';
import type { RunPerformance } from '@oseen/results';

const MIB = 2 ** 20;
const KINDS = ['reductions', 'exchanges', 'messages', 'bytes'] as const;

/** Adds up what a run costs. */
export class Meter {
  private setupSeconds = 0;
  private steps = 0;
  private seconds = 0;
  private readonly traffic = new Float64Array(KINDS.length);
  private mark?: Traffic;

  constructor(
    private readonly threads: number,
    private readonly mpi?: Mpi,
  ) {}

  /** `began` is by `performance.now()`. */
  endSetup(began: number): void {
    this.setupSeconds = (performance.now() - began) / 1000;
  }

  /** What was sent up to now, such as for files, belongs to no step. */
  beginStep(): void {
    this.mark = this.mpi?.traffic();
  }

  /** A level of adaptation takes time, and is no step. */
  add(seconds: number, steps = 1): void {
    const [now, { mark }] = [this.mpi?.traffic(), this];
    this.seconds += seconds;
    this.steps += steps;
    if (now && mark) KINDS.forEach((kind, k) => (this.traffic[k] += now[kind] - mark[kind]));
  }

  /** All processes must ask. */
  read(): RunPerformance {
    const { threads, setupSeconds, mpi } = this;
    const steps = Math.max(1, this.steps);
    const peakMiB = sumOverRanks(Math.ceil(process.resourceUsage().maxRSS / 1024), mpi ?? singleProcess);
    const own = { threads, setupSeconds, secondsPerStep: this.seconds / steps, peakMiB };
    if (!mpi) return own;
    const most = Float64Array.of(heapUsage().peak / MIB, ...this.traffic.map((count) => count / steps));
    mpi.max(most);
    const [heapMiB, reductions, exchanges, messages, bytes] = most.map(Math.ceil);
    return { ...own, mpi: { ranks: mpi.size, heapMiB, perStep: { reductions, exchanges, messages, bytes } } };
  }
}
