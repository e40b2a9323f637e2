import type { Estimate } from '@oseen/estimators';
import type { Mesh } from '@oseen/geometry';
import type { StageContext } from '../graph/stage.js';
import type { RunState } from '../run/model.js';

/** What a run refines, as plain data that a checkpoint holds. */
export interface Grid {
  readonly mesh: Mesh;
  /** What a method refines besides the mesh. The first level has none. */
  readonly detail?: Readonly<Record<string, Int32Array | Float64Array>>;
}

/** Estimates the error of a model's states. */
export interface Estimator {
  /** With indicators for the cells of the case's mesh, and with the `scale` that `adapt.tolerance` is relative to. */
  estimate(state: RunState): Estimate;
  /** By default the marked cells are bisected. */
  refine?(grid: Grid, marked: Int32Array, state: RunState): Grid;
  /** By default the size of the model's spaces on the grid's mesh. */
  unknowns?(grid: Grid): number;
}

/** The values of `adapt.estimator` for a method, the default first. Each is computed as a stage. */
export type Estimators = Readonly<Record<string, (context: StageContext) => Estimator>>;
