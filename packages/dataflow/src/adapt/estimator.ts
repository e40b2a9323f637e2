import type { Estimate } from '@oseen/estimators';
import type { Mesh } from '@oseen/geometry';
import { stage, type StageContext } from '../graph/stage.js';
import type { RunState, Subdivision } from '../run/model.js';

/** What a run refines, as plain data that a checkpoint holds. */
export interface Grid {
  readonly mesh: Mesh;
  /** What a method refines besides the mesh. The first level has none. */
  readonly detail?: Readonly<Record<string, Int32Array | Float64Array>>;
}

/** The `detail` of the run's present grid. A change of it alone keeps the mesh, and all that only uses the mesh. */
export const gridDetailStage = stage<Grid['detail']>('grid detail', () => undefined);

/** An estimate that is gathered from step to step. */
export interface Gathered {
  /** Entries to set in the state's memory. */
  readonly memory: RunState['memory'];
  /** Over the last whole cycle, or else the steps so far. It may be asked for after the run, so it uses no stage. */
  estimate(): Estimate;
}

/** Estimates the error of a model's states, each straight after the step that made it. */
export interface Estimator {
  /** With indicators for the cells of the case's mesh, and with the `scale` that `adapt.tolerance` is relative to. */
  estimate(state: RunState): Estimate;
  /** Takes the place of `estimate` in time steps. Without it, the estimator is for steady flow only. */
  gather?(state: RunState, period: number): Gathered;
  /** That of the model, on which the indicators are shown. */
  readonly subdivision?: Subdivision;
  /** By default the marked cells are bisected. */
  refine?(grid: Grid, marked: Int32Array, state: RunState): Grid;
  /** By default the size of the model's spaces on the grid's mesh. */
  unknowns?(grid: Grid): number;
}

/** The values of `adapt.estimator` for a method, the default first. Each is computed as a stage. */
export type Estimators = Readonly<Record<string, (context: StageContext) => Estimator>>;
