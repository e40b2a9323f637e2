import { doerflerMarking, maximumMarking, relativeError, type Estimate } from '@oseen/estimators';
import { discontinuous, functionSpace } from '@oseen/fem';
import { cellCount, type Mesh } from '@oseen/geometry';
import { mapValues } from '@oseen/models/internal';
import { of, Subject, take, type Subscription } from 'rxjs';
import { endsCycle } from '../blood/cycle-record.js';
import { stage, type Notice, type Replacement, type StageContext } from '../graph/stage.js';
import type { Step } from '../run/events.js';
import type { RunState } from '../run/model.js';
import { RunError } from '../run/run-error.js';
import { adaptedMeshStage, firstMeshStage } from '../stages/mesh/mesh.js';
import { adapt, type AdaptiveLevel } from './adapt.js';
import { gridDetailStage, type Grid } from './estimator.js';
import type { Plan } from './plan.js';
import { fingerprint, levelNotice, verdict, type Adapted, type LevelRecord } from './record.js';

const MARKINGS = { doerfler: doerflerMarking, maximum: maximumMarking };

/** The end of a steady solve or of a cycle, as the stages of its grid saw it. */
interface Solved {
  readonly plan: Plan;
  readonly state: RunState;
  estimate(): Estimate;
}

type Level = AdaptiveLevel<Grid, Solved>;

function recordOf({ grid, unknowns, estimate, outcome }: Level, { time, quantities }: Step): LevelRecord {
  const { parts, scale = 1, correction } = estimate;
  return {
    ...{ time, cells: cellCount(grid.mesh), unknowns, estimate: relativeError(estimate), scale },
    parts: mapValues(parts, (total) => relativeError({ total, scale })),
    ...(correction !== undefined && { correction }),
    quantities,
    outcome,
  };
}

/** Runs the adaptive operator for a session, whose steps are its solves, and hands its grids to the stages. */
export class Refiner {
  /** What the stages are to be computed for. */
  adapted?: Adapted;
  private readonly solved = new Subject<Solved>();
  private levels?: Subscription;
  private arrived?: { level: Level } | { error: unknown };

  readonly replacements: readonly Replacement[] = [
    { stage: adaptedMeshStage, by: stage('adapted mesh', (context) => this.partOfGrid(context, 'mesh')) },
    { stage: gridDetailStage, by: stage('grid detail', (context) => this.partOfGrid(context, 'detail')) },
  ];

  /** After a case has been taken. What was adapted from another first mesh is dropped. */
  begin(plan?: Plan, first?: Mesh): void {
    this.levels?.unsubscribe();
    if (!plan || !first) return (this.adapted = undefined);
    const origin = fingerprint(first);
    const { grid = { mesh: first }, levels = [], next } = this.adapted?.origin === origin ? this.adapted : {};
    const allowed = next && plan.unknowns(next) <= plan.settings.maxUnknowns ? next : undefined;
    this.adapted = { estimator: plan.name, origin, grid, unknowns: plan.unknowns(grid), next: allowed, levels };
  }

  /** Adds the indicator to a step, and ends a level where the step does. */
  complete(plan: Plan, step: Step): { step: Step; notices: Notice[]; endsLevel: boolean } {
    const { period, settings } = plan;
    const gathered = period === undefined ? undefined : plan.gather?.(step.state, period);
    const state = { ...step.state, memory: { ...step.state.memory, ...gathered?.memory } };
    let known: Estimate | undefined;
    const estimate = (): Estimate => (known ??= gathered ? gathered.estimate() : plan.estimate(state));
    let adapted = this.adapted as Adapted;
    const notices: Notice[] = [];

    const endsLevel = period === undefined || endsCycle(state, period);
    if (endsLevel) {
      const level = this.judge(adapted.grid, { plan, state, estimate });
      // Steady flow that is solved again on one grid has the same level.
      const earlier = adapted.levels.filter(({ unknowns }) => period || unknowns !== level.unknowns);
      const record = recordOf(level, step);
      adapted = this.adapted = { ...adapted, next: level.next, levels: [...earlier, record] };
      notices.push(levelNotice(adapted.levels.length, record));
    }
    const progress = period === undefined && adapted.next ? 0 : step.progress;
    const last = adapted.levels.at(-1);
    if (progress >= 1 && last) notices.push(verdict(last, settings));

    const [{ mesh }, parents] = [plan.subdivision ?? adapted.grid, plan.subdivision?.parents];
    const indicator = () => {
      const { indicators, scale } = estimate();
      const space = functionSpace(mesh, discontinuous(0));
      const values = new Float64Array(space.size);
      space.cellNodes.forEach(
        (node, cell) => (values[node] = relativeError({ total: indicators[parents?.[cell] ?? cell], scale })),
      );
      return { space, values };
    };
    return { step: { ...step, progress, state, adapted, derived: { ...step.derived, indicator } }, notices, endsLevel };
  }

  /** Hands the operator the solution that it waits for. After its last level, each further cycle starts it again. */
  private judge(grid: Grid, solved: Solved): Level {
    const { settings, unknowns } = solved.plan;
    if (!this.levels || this.levels.closed) {
      const operator = adapt<Grid, Solved>({
        ...settings,
        solve: () => this.solved.pipe(take(1)),
        estimate: ({ plan, estimate }) => plan.restrict(estimate()),
        mark: MARKINGS[settings.marking](settings.fraction),
        refine: (coarse, marked, { plan, state }) => plan.refine(coarse, marked, state),
        unknowns,
      });
      this.levels = operator(of(grid)).subscribe({
        next: (level) => (this.arrived = { level }),
        error: (error: unknown) => (this.arrived = { error }),
      });
    }
    this.solved.next(solved);
    const arrived = this.arrived as NonNullable<typeof this.arrived>;
    this.arrived = undefined;
    if ('level' in arrived) return arrived.level;
    if (!(arrived.error instanceof RangeError)) throw arrived.error;
    const remedy = 'Check that all formulas are finite, or lower adapt.maxUnknowns.';
    throw new RunError(solved.state.levels[0].time, arrived.error.message, remedy, { cause: arrived.error });
  }

  private partOfGrid<Key extends keyof Grid>({ read, use }: StageContext, key: Key): Grid[Key] {
    if (!read((run) => Boolean(run.adapt))) return undefined as Grid[Key];
    const mesh = use(firstMeshStage);
    const [origin, first] = [fingerprint(mesh), { mesh } as Grid];
    return read(() => (this.adapted?.origin === origin ? this.adapted.grid : first)[key]);
  }
}
