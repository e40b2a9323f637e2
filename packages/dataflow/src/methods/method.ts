import type { Mesh } from '@oseen/geometry';
import type { z } from 'zod';
import type { Estimators } from '../adapt/estimator.js';
import type { CaseProblem } from '../case/case-error.js';
import type { Condition } from '../case/schema/boundaries.js';
import type { Case } from '../case/schema/case.js';
import type { Values } from '../case/schema/values.js';
import type { Stage, StageContext } from '../graph/stage.js';
import type { Model, Observer } from '../run/model.js';

/** The part of the case that a method can use. Anything else is refused. */
export interface Scope {
  /**
   * Sections such as `bodyForce`, or keys in them such as `solver.tolerance` and `boundaries.temperature`. `mesh`, the
   * probes, and the keys that belong to a type of boundary need no mention.
   */
  readonly keys: readonly string[];
  /** The values of `equations`. Without any, the key has no effect. */
  readonly equations?: readonly Case['equations'][];
  readonly boundaries: readonly Condition['type'][];
  /** The cells, which also say the dimensions. Without a list, all. */
  readonly shapes?: readonly Mesh['shape'][];
}

/** A value of `discretization.method`. Its stages are named inside functions, since they may in turn ask for the method. */
export interface Method<Options extends object = object> {
  /** As it stands inside a sentence. */
  readonly title: string;
  /** For the case reference, and for editors. */
  readonly description: string;
  /** Its keys in `discretization`. */
  options(values: Values): { readonly [Key in keyof Options]-?: z.ZodType<Options[Key]> };
  /** Fills in the defaults that depend on other options, and refuses those that do not go together. */
  complete?(given: Options, refuse: (key: string, message: string) => void): Options;
  /** Without one, the method takes every key. */
  readonly scope?: Scope;
  /** What the scope cannot say. */
  problems?(run: Case): Iterable<CaseProblem>;
  /** true if it assembles no matrix, so that the heap does not limit its mesh. */
  readonly matrixFree?: boolean;
  /** true if its elements need each cell split at its barycentre. */
  readonly barycentric?: boolean;
  model(context: StageContext): Model;
  /** In the order of their columns. */
  observers(): readonly Stage<Observer>[];
  /** Without any, a case with `adapt` is refused. */
  readonly estimators?: Estimators;
}

/** The options of a case, for the stages of the method that it has chosen. */
export const optionsOf = <Options extends object>({ discretization }: Case): Options => discretization as Options;
