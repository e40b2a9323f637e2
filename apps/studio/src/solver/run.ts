import { meshStage, replace, simulate } from '@oseen/dataflow';
import type { Case, CaseInput, ChangeMode, Simulation, SimulationEvent, StageEvent } from '@oseen/dataflow';
import { defaultThreads, endOf } from '@oseen/dataflow/internal';
import { Subject } from 'rxjs';
import type { Files, Reply, Request } from '../messages.js';
import { problemsOf } from '../problems.js';
import { Frames } from './frames.js';
import { History } from './history.js';
import { hostFor } from './host.js';

/** Milliseconds from step to step, at least. A quicker flow could not be followed, and would take the page's processor. */
const PACE = 12;

/** One simulation, steered by the page's requests. */
export class Run {
  private readonly cases = new Subject<CaseInput>();
  private readonly history = new History();
  private readonly frames: Frames;
  private simulation?: Simulation;
  private files: Files = new Map();
  private latest?: Extract<Request, { type: 'case' }>;
  private paused = false;
  private mustRestart = false;
  private nextStepDue = 0;
  /** Those since the last start or step. */
  private readonly stages: StageEvent[] = [];
  /** The events of the last change, until the first step after it has told what became of the preconditioner. */
  private change?: StageEvent[];

  constructor(private readonly reply: (message: Reply, transfer?: Transferable[]) => void) {
    this.frames = new Frames(this.history, reply);
  }

  handle(request: Exclude<Request, { type: 'guess' }>): void {
    switch (request.type) {
      case 'files':
        this.files = new Map([...this.files, ...request.files]);
        return;
      case 'case':
        this.latest = request;
        this.mustRestart ||= request.restart;
        this.simulation ??= this.start();
        return this.cases.next(request.input);
      case 'view':
        return this.frames.choose(request.view);
      case 'drawn':
        return this.frames.acknowledge();
      case 'result':
        return this.reply({
          type: 'result',
          kind: request.kind,
          content: this.history.result(request.kind, request.title),
        });
      default:
        this.paused = request.type !== 'resume';
        this.simulation?.[request.type]();
        if (request.type === 'pause') this.frames.send();
    }
  }

  private start(): Simulation {
    const host = hostFor(() => this.files);
    // The mesh is shown while the rest is set up, and also if that fails, so that its boundaries can be given roles.
    const early = replace(meshStage, ({ use }) => {
      const mesh = use(meshStage);
      this.frames.preview(mesh);
      return mesh;
    });
    const simulation = simulate(this.cases, {
      host,
      onFailure: 'wait',
      onChange: (next) => this.modeFor(next),
      extensions: [early],
    });
    if (this.paused) simulation.pause();
    simulation.events$.subscribe({
      next: (event) => this.take(event),
      error: (error: unknown) => {
        this.simulation = undefined;
        this.reject(error);
      },
    });
    return simulation;
  }

  private keepPace(): void {
    const now = performance.now();
    const wait = Math.max(0, this.nextStepDue - now);
    this.nextStepDue = now + wait + PACE;
    if (wait === 0 || this.paused) return;
    this.simulation?.pause();
    setTimeout(() => this.paused || this.simulation?.resume(), wait);
  }

  private modeFor({ time }: Case): ChangeMode {
    const { last } = this.history;
    const hasTimeLeft = !time || endOf({ period: Number(last?.figures.period), ...time }) > (last?.time ?? 0);
    return hasTimeLeft && !this.mustRestart ? 'continue' : 'restart';
  }

  private reject(error: unknown): void {
    const { revision = 0, input } = this.latest ?? {};
    this.reply({ type: 'rejected', revision, problems: problemsOf(error, input), running: Boolean(this.simulation) });
  }

  private take(event: SimulationEvent): void {
    const { history, frames, reply } = this;
    const revision = this.latest?.revision ?? 0;
    history.take(event);
    switch (event.type) {
      case 'stage':
        return void this.stages.push(event);
      case 'notice':
        return reply({ type: 'notices', notices: history.notices });
      case 'started':
        this.mustRestart = false;
        frames.begin(revision, event.index);
        reply({
          type: 'started',
          revision,
          index: event.index,
          cells: event.cells,
          unknowns: event.unknowns,
          threads: defaultThreads(),
        });
        this.change = this.stages.splice(0);
        reply({ type: 'stages', events: this.change });
        return reply({ type: 'notices', notices: history.notices });
      case 'step':
      case 'level': {
        const stages = this.stages.splice(0);
        // A step that begins by refining the mesh is a change of its own.
        const change = stages.some(({ uses }) => uses) ? [] : this.change;
        if (change) reply({ type: 'stages', events: [...change, ...stages] });
        this.change = undefined;
        this.keepPace();
        return frames.offer(event.step, this.paused || event.type === 'level' || event.step.progress >= 1);
      }
      case 'finished':
        return reply({ type: 'finished' });
      case 'rejected':
        return this.reject(event.error);
      case 'failed':
        this.mustRestart = true;
        frames.send();
        return reply({ type: 'failed', problems: problemsOf(event.error, this.latest?.input) });
    }
  }
}
