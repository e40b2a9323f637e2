import type { Adapted } from '../adapt/record.js';
import type { Case } from '../case/schema/case.js';
import type { Notice, StageEvent } from '../graph/stage.js';
import type { FieldValues, Figure, RunState, SurfaceValues } from './model.js';

/** A finished step. It is plain data off the heap, and stays valid for as long as it is kept. */
export interface Step {
  /** Counted from 1. */
  readonly index: number;
  readonly time: number;
  /** 1 for the last step of the case. */
  readonly progress: number;
  readonly iterations: number;
  /** Spent on assembly, preconditioners, solves and observers. */
  readonly seconds: number;
  /** By the name of their column in series.csv, such as `flow:outlet1`. */
  readonly quantities: Readonly<Record<string, number>>;
  /** What was solved for: `velocity`, `pressure`, and so on. */
  readonly fields: Readonly<Record<string, FieldValues>>;
  /** Further fields, computed when called. */
  readonly derived: Readonly<Record<string, () => FieldValues>>;
  /** Results of the run so far, by their key in summary.json, such as `ffr`. */
  readonly figures: Readonly<Record<string, Figure>>;
  /** The walls, if there are any, with WSS, TAWSS, OSI, RRT and ECAP. */
  readonly wall?: () => SurfaceValues;
  /** The case that this step was computed for. */
  readonly case: Case;
  readonly state: RunState;
  /** @internal On several processes, for checkpoints: see `Observation`. */
  readonly joinedMemory?: () => RunState['memory'];
  /** In a case with `adapt`: the grid, and the levels so far. */
  readonly adapted?: Adapted;
}

/** A case has been taken, and the stages are ready for it. */
export interface Start {
  readonly case: Case;
  /** The number of steps that stand: 0 unless the run carries on. */
  readonly index: number;
  /** The number of levels of adaptation that stand. */
  readonly levels?: number;
  readonly cells: number;
  readonly unknowns: number;
  /** All that the stages have to say about this case, old and new. */
  readonly notices: readonly Notice[];
}

/** Something that happened in a run, told apart by its `type`. */
export type SimulationEvent =
  | ({ readonly type: 'stage' } & StageEvent)
  | ({ readonly type: 'notice' } & Notice)
  | ({ readonly type: 'started' } & Start)
  | { readonly type: 'step'; readonly step: Step }
  /** The error of a steady solve or of a cycle has been estimated. Of steady levels, only the last is a step too. */
  | { readonly type: 'level'; readonly step: Step }
  /** The present case has reached its end. */
  | { readonly type: 'finished' }
  /** A change was not taken, and the run goes on as it was. */
  | { readonly type: 'rejected'; readonly error: Error }
  /** With `onFailure: 'wait'`, a step failed, and the run waits for a change. */
  | { readonly type: 'failed'; readonly error: Error };
