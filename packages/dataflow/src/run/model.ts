import type { FunctionSpace } from '@oseen/fem';
import type { Mesh } from '@oseen/geometry';
import type { Equations, State } from '@oseen/models';
import type { Preparation } from '@oseen/preconditioners';
import type { Notice } from '../graph/stage.js';

/** All that a run needs to go on, as plain data. A checkpoint holds exactly this. */
export interface RunState extends State {
  /** The number of steps taken. */
  readonly index: number;
  /**
   * What the model and the observers remember, each under names of its own. It is dropped when the spaces change.
   * Its layout must not depend on the numbering of nodes, which a later release may change.
   */
  readonly memory: Readonly<Record<string, Float64Array>>;
}

/** The result of one step of a model. */
export interface Advance {
  readonly state: RunState;
  readonly iterations: number;
  /** What was done to preconditioners on the way. */
  readonly preparations: readonly Preparation[];
  readonly notices?: readonly Notice[];
}

/** A mesh that divides the cells of the case's own. */
export interface Subdivision {
  readonly mesh: Mesh;
  /** The case's cell around each of its cells. */
  readonly parents: Int32Array;
  /** Its facets on some of the case's. */
  facetsOf(facets: Iterable<number>): Int32Array;
}

/** Equations with their way of stepping. Whatever evolves is in the state, not in here. */
export interface Model {
  /** The space of each field in a level. Its other values belong to no space. */
  readonly spaces: Readonly<Record<string, FunctionSpace>>;
  /** Where those spaces are not on the case's mesh. */
  readonly subdivision?: Subdivision;
  /** How many numbers it solves for, if that is not the size of those spaces. */
  readonly unknowns?: number;
  /** The linear equations that each new state has just solved, if there are such. Their reactions sharpen wall shear. */
  readonly equations?: Equations;
  start(): RunState;
  /**
   * Completes the state of another case, whose fields have been moved to these spaces, so as to go on from it.
   * `resumed` tells a checkpoint from a change.
   */
  adopt(state: RunState, resumed?: boolean): RunState;
  /** From 0 to 1. At 1 the run has ended. */
  progress(state: RunState): number;
  advance(state: RunState): Advance;
}

/** A finite element function: its space and its nodal values. */
export interface FieldValues {
  readonly space: FunctionSpace;
  readonly values: Float64Array;
}

/** Triangles, or segments in 2D, with named values at their vertices. */
export interface SurfaceValues {
  readonly dimension: 2 | 3;
  readonly points: Float64Array;
  readonly cells: Int32Array;
  /** The mesh's number of each vertex. */
  readonly vertices: Int32Array;
  readonly pointData: Readonly<Record<string, { readonly components: number; readonly values: Float64Array }>>;
}

/** A value in summary.json. */
export type Figure = number | null | readonly Figure[] | { readonly [name: string]: Figure };

/** What an observer has to say about one state. */
export interface Observation {
  /** By the name of their column in series.csv. */
  readonly quantities?: Readonly<Record<string, number>>;
  /** Fields that are computed only if asked for. That may be after the run, so they must not use its stages. */
  readonly derived?: Readonly<Record<string, () => FieldValues>>;
  /** Results of the run so far, by their key in summary.json. */
  readonly figures?: Readonly<Record<string, Figure>>;
  /** Computed only if asked for, like `derived`. */
  readonly wall?: () => SurfaceValues;
  /** Entries to set in the state's memory. */
  readonly memory?: RunState['memory'];
  /** @internal Where those differ between processes: gives the first one the entries that a single process would have. All call it. */
  readonly joinedMemory?: () => RunState['memory'];
  readonly notices?: readonly Notice[];
}

/** Measures each new state, straight after the step that made it. */
export type Observer = (state: RunState) => Observation;
