import { haloOf } from '@oseen/fem';
import { wholeCellCount } from '@oseen/fem/internal';
import { type Mesh } from '@oseen/geometry';
import type { Preparation } from '@oseen/preconditioners';
import { planStage, type Plan } from '../adapt/plan.js';
import type { Adapted } from '../adapt/record.js';
import { Refiner } from '../adapt/refiner.js';
import { keepsGrid } from '../adapt/rules.js';
import { memoryAfterRefining } from '../blood/cycles.js';
import { CaseError } from '../case/case-error.js';
import type { Case } from '../case/schema/case.js';
import { StageGraph, type Update } from '../graph/stage-graph.js';
import { stage, type Notice, type Replacement, type Stage } from '../graph/stage.js';
import { observersStage } from '../observers/observers.js';
import { firstMeshStage } from '../stages/mesh/mesh.js';
import { modelStage } from '../stages/solving/model.js';
import { carryOver } from './carry-over.js';
import { restoreCheckpoint, type Checkpoint } from './checkpoint.js';
import type { SimulationEvent, Step } from './events.js';
import type { Model, Observation, Observer, RunState } from './model.js';
import { RunError } from './run-error.js';

/** Whether a changed case starts from its initial state, or carries on from the current time. */
export type ChangeMode = 'restart' | 'continue';

interface Wiring {
  readonly model: Model;
  readonly observers: readonly Observer[];
  readonly plan?: Plan;
}

type Running = Wiring & { readonly case: Case; state: RunState };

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
  private readonly refiner = new Refiner();
  private current?: Running;

  /** `extras` are kept up to date although no step needs them. */
  constructor(
    replacements: readonly Replacement[],
    extras: readonly Stage<unknown>[],
    private checkpoint?: Checkpoint,
  ) {
    this.graph = new StageGraph([...this.refiner.replacements, ...replacements]);
    this.root = stage('steps', ({ read, use }) => {
      const wiring = { model: use(modelStage), observers: use(observersStage) };
      extras.forEach(use);
      return { ...wiring, plan: read(({ adapt }) => Boolean(adapt)) ? use(planStage) : undefined };
    });
  }

  get case(): Case | undefined {
    return this.current?.case;
  }

  get finished(): boolean {
    if (!this.current) return true;
    const { model, state, case: run } = this.current;
    return model.progress(state) >= 1 && Boolean(run.time || !this.refiner.adapted?.next);
  }

  /** Brings the stages and the state to a case. If the stages refuse it, nothing has changed. */
  take(next: Case, mode: ChangeMode): SimulationEvent[] {
    const kept = this.current && mode === 'continue' && keepsGrid(this.current.case, next);
    const adapted = kept ? this.refiner.adapted : this.checkpoint?.adapted;
    const { value: wiring, events, notices } = this.update(next, adapted);
    this.refiner.begin(wiring.plan, this.graph.peek(firstMeshStage));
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

    const unknowns =
      model.unknowns ??
      Object.values(model.spaces).reduce((sum, space) => sum + haloOf(space).count() * space.components, 0);
    return [
      ...events.map((event) => ({ type: 'stage' as const, ...event })),
      ...noticeEvents(said),
      {
        type: 'started',
        case: next,
        index: state.index,
        ...(wiring.plan && { levels: this.refiner.adapted?.levels.length }),
        cells: wholeCellCount(meshOf(model)),
        unknowns,
        notices: this.graph.notices,
      },
    ];
  }

  step(): SimulationEvent[] {
    if (!this.current) throw new Error('A session needs a case before it can step.');
    const started = performance.now();
    const { current, events: ofRefining } = this.refine(this.current);
    const { model, observers, plan } = current;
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
      joinedMemory: observations.findLast(({ joinedMemory }) => joinedMemory)?.joinedMemory,
    };
    const events = [
      ...ofRefining,
      ...preparations.map(preparationEvent),
      ...[notices, ...observations.map((observation) => observation.notices)].flatMap((list) => noticeEvents(list)),
    ];
    if (!plan) return [...events, { type: 'step', step }];

    const { step: estimated, notices: said, endsLevel } = this.refiner.complete(plan, step);
    const adapted = { ...estimated, seconds: (performance.now() - started) / 1000 };
    current.state = adapted.state;
    events.push(...noticeEvents(said));
    if (current.case.time || this.finished) events.push({ type: 'step', step: adapted });
    return endsLevel ? [...events, { type: 'level', step: adapted }] : events;
  }

  [Symbol.dispose](): void {
    this.graph[Symbol.dispose]();
  }

  private update(run: Case, adapted?: Adapted): Update<Wiring> {
    const before = this.refiner.adapted;
    this.refiner.adapted = adapted;
    try {
      return this.graph.update(run, this.root);
    } catch (error) {
      this.refiner.adapted = before;
      throw error;
    }
  }

  /** Brings the stages and the state to the next grid, if one waits. */
  private refine(before: Running): { current: Running; events: SimulationEvent[] } {
    const { adapted } = this.refiner;
    if (!adapted?.next || !before.plan) return { current: before, events: [] };
    const said = new Set(this.graph.notices.map(({ message }) => message));
    let update: Update<Wiring>;
    try {
      update = this.update(before.case, {
        ...adapted,
        grid: adapted.next,
        unknowns: before.plan.unknowns(adapted.next),
        next: undefined,
      });
    } catch (error) {
      if (!(error instanceof CaseError)) throw error;
      const [{ time }] = before.state.levels;
      throw new RunError(time, `The finer mesh was refused. ${error.message}`, 'Lower adapt.maxUnknowns.', {
        cause: error,
      });
    }
    const { value: wiring, events, notices } = update;
    this.current = undefined;
    const state = carryOver(before.state, before.model.spaces, wiring.model);
    const memory = before.case.time ? memoryAfterRefining(before.state) : state.memory;
    this.current = { ...wiring, case: before.case, state: { ...state, memory } };
    return {
      current: this.current,
      events: [
        ...events.map((event) => ({ type: 'stage' as const, ...event })),
        ...noticeEvents(notices.filter(({ message }) => !said.has(message))),
      ],
    };
  }
}

function obstacleToCarryingOn(
  before: { model: Model; case: Case },
  after: { model: Model; case: Case },
): string | undefined {
  if (before.case.units !== after.case.units) return 'the units';
  return meshOf(before.model).dimension === meshOf(after.model).dimension ? undefined : "the mesh's dimension";
}
