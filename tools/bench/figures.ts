import { oseen, oseenOn, readJson, readRows, recordedIn, scratchFolder, type Recorded } from '../testing/index.js';

/** One measurement, with its target if it has one. */
export interface Figure {
  readonly label: string;
  readonly value: number;
  readonly atMost?: number;
  readonly atLeast?: number;
}

export type Benchmark = () => AsyncIterable<Figure>;

export const THREADS = 2;

export interface Measured {
  readonly cells: number;
  readonly setupSeconds: number;
  readonly secondsPerStep: number;
  readonly peakMiB: number;
  readonly mpi?: { readonly heapMiB: number; readonly perStep: Readonly<Record<string, number>> };
  /** From the start of the process to its end. */
  readonly wallSeconds: number;
  readonly rows: readonly Record<string, number>[];
  readonly steps: readonly Recorded[];
}

/** Runs `oseen run` in a process of its own, or with MPI on some `ranks`, with some keys set. */
export async function measureRun(
  args: readonly string[],
  keys: Record<string, unknown> = {},
  threads = THREADS,
  ranks?: number,
): Promise<Measured> {
  using out = scratchFolder();
  const sets = Object.entries(keys).flatMap(([path, value]) => ['--set', `${path}=${JSON.stringify(value)}`]);
  const started = performance.now();
  const command = ['run', ...args, ...sets, '--out', out.path(), '--threads', String(threads)];
  const { status, stderr } = await (ranks ? oseenOn(ranks, command) : oseen(...command)).ended;
  if (status !== 0) throw new Error(stderr);
  return {
    ...readJson<Pick<Measured, 'cells' | 'setupSeconds' | 'secondsPerStep' | 'peakMiB'>>(out.path('summary.json')),
    wallSeconds: (performance.now() - started) / 1000,
    rows: readRows(out.path('series.csv')),
    steps: recordedIn(out.path('series.csv')),
  };
}

export const mean = (values: readonly number[]): number => values.reduce((sum, value) => sum + value) / values.length;

/** The shortest of some runs, before each of which `prepare` is called. */
export function secondsOf(run: () => unknown, repeats: number, prepare?: () => unknown): number {
  const times = Array.from({ length: repeats }, () => {
    prepare?.();
    const started = performance.now();
    run();
    return (performance.now() - started) / 1000;
  });
  return Math.min(...times);
}
