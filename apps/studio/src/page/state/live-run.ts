import type { CaseInput, Notice, CaseProblem, StageEvent } from '@oseen/dataflow';
import type { Plot } from '@oseen/view';
import { batch, computed, signal } from '@preact/signals';
import type { Files, Frame, Picture, Progress, Reply, ResultKind, Shape, ViewChoice } from '../../messages.js';
import { raise } from './alert.js';
import { takeWorker } from './solver-worker.js';

export type Activity = 'Setting up' | 'Running' | 'Paused' | 'Finished' | 'Failed' | 'Waiting for a valid case';

/** After painting a frame, the page rests so many times as long, which leaves the processor to input and the solver. */
const REST = 2;

/** The page's side of a run in a worker. */
export class LiveRun {
  readonly paused = signal(false);
  readonly shape = signal<Shape>();
  readonly picture = signal<Picture>();
  readonly progress = signal<Progress>();
  readonly plots = signal<readonly Plot[]>([]);
  readonly size = signal<{ cells: number; unknowns: number; threads: number }>();
  readonly stages = signal<readonly StageEvent[]>([]);
  readonly notices = signal<readonly Notice[]>([]);
  /** What the solver has against the latest case. */
  readonly problems = signal<readonly CaseProblem[]>([]);
  /** Counts the cases that were sent. */
  readonly revision = signal(0);
  private readonly phase = signal<Activity>('Waiting for a valid case');
  readonly activity = computed(() =>
    this.paused.value && this.phase.value === 'Running' ? 'Paused' : this.phase.value,
  );
  onResult: (kind: ResultKind, content: string | Uint8Array) => void = () => {};

  private readonly worker = takeWorker();
  private waiting?: Frame;

  constructor() {
    this.worker.onReply = (reply) => batch(() => this.take(reply));
  }

  give(files: Files): void {
    this.worker.send({ type: 'files', files });
  }

  solve(input: CaseInput, restart = false): void {
    this.problems.value = [];
    if (this.phase.value === 'Waiting for a valid case') this.phase.value = 'Setting up';
    this.worker.send({ type: 'case', input, revision: ++this.revision.value, restart });
  }

  control(type: 'pause' | 'resume' | 'step'): void {
    this.paused.value = type !== 'resume';
    this.worker.send({ type });
  }

  look(view: ViewChoice): void {
    this.worker.send({ type: 'view', view });
  }

  askFor(kind: ResultKind, title: string): void {
    this.worker.send({ type: 'result', kind, title });
  }

  end(): void {
    this.worker.end();
  }

  private take(reply: Reply): void {
    switch (reply.type) {
      case 'frame':
        return this.queue(reply);
      case 'started':
        [this.size.value, this.phase.value] = [reply, 'Running'];
        if (reply.revision === this.revision.value) this.problems.value = [];
        return;
      case 'stages':
        return void (this.stages.value = reply.events);
      case 'notices':
        return void (this.notices.value = reply.notices);
      case 'finished':
        return void (this.phase.value = 'Finished');
      case 'rejected':
        if (reply.revision !== this.revision.value) return;
        if (!reply.running) this.phase.value = 'Waiting for a valid case';
        return void (this.problems.value = reply.problems);
      case 'failed':
        return void ([this.phase.value, this.problems.value] = ['Failed', reply.problems]);
      case 'result':
        return this.onResult(reply.kind, reply.content);
      case 'refused':
        return raise(reply.message);
    }
  }

  /** A frame takes the place of one that has not been painted yet, but for the parts that it leaves out. */
  private queue({ picture, progress, plots }: Frame): void {
    const { waiting } = this;
    this.waiting = {
      picture: { ...picture, shape: picture.shape ?? waiting?.picture.shape },
      progress,
      plots: plots ?? waiting?.plots,
    };
    if (!waiting) requestAnimationFrame(() => this.paint());
  }

  private paint(): void {
    const [frame, started] = [this.waiting, performance.now()];
    this.waiting = undefined;
    if (!frame) return;
    batch(() => {
      this.shape.value = frame.picture.shape ?? this.shape.value;
      if (this.size.value && frame.progress?.size) this.size.value = { ...this.size.value, ...frame.progress.size };
      this.plots.value = frame.plots ?? this.plots.value;
      [this.picture.value, this.progress.value] = [frame.picture, frame.progress];
    });
    // A timer runs once the browser has done its part of the painting too.
    setTimeout(() => {
      const rest = frame.picture.shape ? 0 : REST * (performance.now() - started);
      setTimeout(() => this.worker.send({ type: 'drawn' }), rest);
    });
  }
}
