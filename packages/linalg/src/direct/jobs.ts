import { Arena, threadCount } from '@oseen/kernels';
import { loops } from '@oseen/kernels/internal';
import { choleskyFlops, pivotsOf, storedEntries, type AssemblyTree } from './assembly-tree.js';
import { addressOf, type FrontRecords } from './fronts.js';
import { waves } from './schedule.js';

const { JOB, JOB_STATUS } = loops;

/** How the factors are kept. */
export type Format = readonly [symmetric: 0 | 1, entryBytes: 4 | 8];

/** Bytes for the open front, for the contributions that wait, and for the factor. */
type Room = Record<'square' | 'stack' | 'store', number>;

export interface JobPlan extends Room {
  readonly fronts: readonly number[];
}

/** Subtrees that are factored side by side, and then the fronts above them, each by the whole team. */
export type Stages = readonly [subtrees: readonly JobPlan[], top: readonly JobPlan[]];

/** Less work than this is not worth another thread. */
const SHARED_FLOPS = 1e6;
/** Room for delayed pivots. A job that needs more asks for it. */
const PIVOTING_SLACK = 1.05;

export function planJobs(tree: AssemblyTree, format: Format): Stages {
  const flops = (front: number): number => choleskyFlops(pivotsOf(tree, front), tree.border[front]) + 1000;
  const parts = threadCount() === 1 ? 0 : 3 * threadCount();
  const [subtrees = [], ...later] = waves(tree.parent, flops, parts, SHARED_FLOPS);
  const top = later.flat(2).sort((a, b) => a - b);
  return [subtrees.map((fronts) => planJob(tree, fronts, format)), [planJob(tree, top, format)]];
}

/** The most that the jobs hold at one time, if no pivot is delayed. */
export function peakBytes([subtrees, top]: Stages): number {
  const sum = (jobs: readonly JobPlan[], kind: keyof Room): number => jobs.reduce((bytes, job) => bytes + job[kind], 0);
  const topBytes = sum(top, 'store') + sum(top, 'stack') + sum(top, 'square');
  return sum(subtrees, 'store') + sum(subtrees, 'stack') + Math.max(sum(subtrees, 'square'), topBytes);
}

function planJob(tree: AssemblyTree, fronts: readonly number[], [symmetric, entryBytes]: Format): JobPlan {
  const waiting: { parent: number; below: number }[] = [];
  let [square, stack, store, top] = [0, 0, 0, 0];
  for (const front of fronts) {
    const [pivots, border] = [pivotsOf(tree, front), tree.border[front]];
    const size = pivots + border;
    for (; waiting.at(-1)?.parent === front; waiting.pop()) top = waiting[waiting.length - 1].below;
    const contribution = symmetric ? 4 * border * (border + 1) : 8 * border ** 2;
    square = Math.max(square, 8 * (size + 10) * (size + 100));
    stack = Math.max(stack, top + 16 + (symmetric ? contribution : 8 * size ** 2));
    store += entryBytes * (size + 3 + storedEntries(pivots, border));
    if (!symmetric) store += entryBytes * storedEntries(pivots, border) + 16 * (pivots + 3);
    waiting.push({ parent: tree.parent[front], below: top });
    top += contribution;
  }
  const slack = symmetric ? 1 : PIVOTING_SLACK;
  return { fronts, square: square * slack, stack: stack * slack, store: store * slack };
}

export interface Factoring {
  readonly records: FrontRecords;
  readonly values: Float64Array;
  readonly format: Format;
  readonly pivotThreshold: number;
  /** The error for a failed pivot, given its place in the elimination order. */
  breakdown(pivot: number): Error;
}

/** Factors all fronts, into memory that `factorArena` then owns. */
export function runJobs(stages: Stages, factoring: Factoring, factorArena: Arena): void {
  const { records, values, format, pivotThreshold } = factoring;
  using work = new Arena();
  // WebAssembly is optimised while it runs, but only new calls gain from that. So the first calls are short.
  let budget = SHARED_FLOPS;
  for (const plans of stages) {
    using stage = new Arena();
    const jobs = plans.map((plan) => new Job(plan, records, stage.own(new Arena()), work, factorArena));
    const shareAbove = jobs.length === 1 && threadCount() > 1 ? SHARED_FLOPS : Infinity;
    const addresses = stage.i32(jobs.length);
    for (let open = jobs; open.length > 0; open = open.filter((job) => job.resume(factoring)), budget *= 2) {
      open.forEach((job, task) => (addresses[task] = job.record.byteOffset));
      loops.factorFronts(open.length, addresses, values, ...format, pivotThreshold, budget, shareAbove);
    }
  }
}

class Job {
  readonly record: Int32Array;
  private readonly arenas: Record<keyof Room, Arena>;
  private readonly granted: Room = { square: 0, stack: 0, store: 0 };

  constructor(plan: JobPlan, records: FrontRecords, square: Arena, stack: Arena, store: Arena) {
    this.arenas = { square, stack, store };
    const list = stack.copy(Int32Array.from(plan.fronts, (front) => addressOf(records, front)));
    this.record = stack.i32(JOB.length);
    this.record.set([list.byteOffset, list.byteOffset + list.byteLength], JOB.next);
    for (const kind of ['store', 'stack', 'square'] as const) this.grant(kind, plan[kind]);
  }

  /** Gives the job what it stopped for. Returns whether it has more to do. */
  resume({ format: [symmetric], breakdown }: Factoring): boolean {
    const status = this.record[JOB.status];
    const detail = this.record[JOB.detail] >>> 0;
    if (status === JOB_STATUS.brokeDown) throw breakdown(detail);
    if (status === JOB_STATUS.needsUpdate) loops.updateFront(4 * threadCount(), this.record, symmetric);
    if (status === JOB_STATUS.needsSquare) this.grant('square', 1.25 * detail);
    if (status === JOB_STATUS.needsStack) this.grant('stack', detail + this.granted.stack / 4);
    if (status === JOB_STATUS.needsStore) this.grant('store', detail + this.granted.store / 8);
    this.record[JOB.status] = JOB_STATUS.ready;
    return status !== JOB_STATUS.finished;
  }

  /** Fronts know their data by address, so a stack or a store can go on in a new place while the old one stays. */
  private grant(kind: keyof Room, bytes: number): void {
    if (kind === 'square') this.arenas.square[Symbol.dispose]();
    const { byteOffset, byteLength } = this.arenas[kind].uninitialized(Math.ceil(bytes / 8));
    this.record.set([byteOffset, byteOffset + byteLength], JOB[kind]);
    if (kind === 'stack') this.record[JOB.stackTop] = byteOffset;
    this.granted[kind] += byteLength;
  }
}
