import { cellCount, type Mesh } from '@oseen/geometry';
import type { Preparation } from '@oseen/preconditioners';
import type { Case } from '../case/schema/case.js';
import { StageGraph } from '../graph/stage-graph.js';
import { stage, type Notice, type Replacement, type Stage } from '../graph/stage.js';
import { observersStage } from '../observers/observers.js';
import { modelStage } from '../stages/model.js';
import { carryOver } from './carry-over.js';
import { restoreCheckpoint, type Checkpoint } from './checkpoint.js';
import type { SimulationEvent, Step } from './events.js';
import type { Model, Observation, Observer, RunState } from './model.js';

export type ChangeMode = 'restart' | 'continue';

interface Wiring {
  readonly model: Model;
  readonly observers: readonly Observer[];
}

const meshOf = ({ spaces }: Model): Mesh => Object.values(spaces)[0].mesh;

const noticeEvents = (notices: readonly Notice[] = []): SimulationEvent[] =>
  notices.map((notice) => ({ type: 'notice', ...notice }));

const ACTIONS = { keep: 'reused', refresh: 'refreshed', rebuild: 'computed' } as const;

const preparationEvent = ({ preconditioner, action, reason, seconds }: Preparation): SimulationEvent => ({
  type: 'stage',
  stage: 'preconditioner',
  action: ACTIONS[action],
  reason: `${preconditioner}: ${reason}`,
  seconds,
});

/** One run of a simulation: its stages and its state. Each method does its work at once, and returns what happened. */
export class Session implements Disposable {
  readonly graph: StageGraph<Case>;
  private readonly root: Stage<Wiring>;
  private current?: Wiring & { readonly case: Case; state: RunState };

  /** `extras` are kept up to date although no step needs them. */
  constructor(
    replacements: readonly Replacement[],
    extras: readonly Stage<unknown>[],
    private checkpoint?: Checkpoint,
  ) {
    this.graph = new StageGraph(replacements);
    this.root = stage('steps', ({ use }) => {
      const wiring = { model: use(modelStage), observers: use(observersStage) };
      extras.forEach(use);
      return wiring;
    });
  }

  get case(): Case | undefined {
    return this.current?.case;
  }

  get finished(): boolean {
    return !this.current || this.current.model.progress(this.current.state) >= 1;
  }

  /** Brings the stages and the state to a case. If the stages refuse it, nothing has changed. */
  take(next: Case, mode: ChangeMode): SimulationEvent[] {
    const { value: wiring, events, notices } = this.graph.update(next, this.root);
    const { model } = wiring;
    const [before, said] = [this.current, [...notices]];
    // The old model's stages are freed by now, so an error from here on must end the run.
    this.current = undefined;
    const obstacle = before && mode === 'continue' && obstacleToCarryingOn(before, { model, case: next });
    if (obstacle) said.push({ level: 'info', message: `The run starts again, since ${obstacle} changed.` });

    let state: RunState;
    if (this.checkpoint) {
      const restored = restoreCheckpoint(this.checkpoint, meshOf(model), next);
      state = carryOver(restored.state, restored.spaces, model, true);
      this.checkpoint = undefined;
    } else if (before && mode === 'continue' && !obstacle) state = carryOver(before.state, before.model.spaces, model);
    else state = model.start();
    this.current = { ...wiring, case: next, state };

    const unknowns = Object.values(model.spaces).reduce((sum, { size }) => sum + size, 0);
    return [
      ...events.map((event) => ({ type: 'stage' as const, ...event })),
      ...noticeEvents(said),
      {
        type: 'started',
        case: next,
        index: state.index,
        cells: cellCount(meshOf(model)),
        unknowns,
        notices: this.graph.notices,
      },
    ];
  }

  step(): SimulationEvent[] {
    const { current } = this;
    if (!current) throw new Error('A session needs a case before it can step.');
    const { model, observers } = current;
    const started = performance.now();
    const { state: solved, iterations, preparations, notices } = model.advance(current.state);
    const observations = observers.map((observe) => observe(solved));
    const merged = <Key extends keyof Observation>(key: Key): NonNullable<Observation[Key]> =>
      Object.assign({}, ...observations.map((observation) => observation[key]));
    const state = (current.state = { ...solved, memory: { ...solved.memory, ...merged('memory') } });
    const [{ time, values }] = state.levels;
    const step: Step = {
      index: state.index,
      time,
      progress: model.progress(state),
      iterations,
      seconds: (performance.now() - started) / 1000,
      quantities: merged('quantities'),
      fields: Object.fromEntries(
        Object.entries(model.spaces).map(([name, space]) => [name, { space, values: values[name] }]),
      ),
      derived: merged('derived'),
      figures: merged('figures'),
      wall: observations.findLast(({ wall }) => wall)?.wall,
      case: current.case,
      state,
    };
    return [
      ...preparations.map(preparationEvent),
      ...[notices, ...observations.map((observation) => observation.notices)].flatMap((list) => noticeEvents(list)),
      { type: 'step', step },
    ];
  }

  [Symbol.dispose](): void {
    this.graph[Symbol.dispose]();
  }
}

function obstacleToCarryingOn(
  before: { model: Model; case: Case },
  after: { model: Model; case: Case },
): string | undefined {
  if (before.case.units !== after.case.units) return 'the units';
  return meshOf(before.model).dimension === meshOf(after.model).dimension ? undefined : "the mesh's dimension";
}
