import type { Case } from '../case/schema/case.js';

/** Something that the user should know, which does not stop the run. */
export interface Notice {
  readonly level: 'info' | 'warning';
  readonly message: string;
}

/** Gives a part of the input, and notes that the stage depends on just that part. */
export type Read<Input> = <T>(select: (input: Input) => T) => T;

/** All that a stage may depend on. Call `read` and `use` only while the stage is being computed. */
export interface StageContext<Input = Case> {
  readonly read: Read<Input>;
  /** Another stage's value. This stage is computed again whenever that one is. */
  readonly use: <T>(stage: Stage<T, Input>) => T;
  /** Frees a resource when this stage's value is replaced, or the run ends. */
  readonly own: <T extends Disposable>(resource: T) => T;
  readonly notify: (notice: Notice) => void;
  /**
   * For a change that the value can take in place: `apply` runs once the stage is computed, and again whenever the
   * selected part changes, without computing anything else. It runs only for accepted changes, and must not throw.
   */
  readonly follow: <T>(select: (input: Input) => T, apply: (selected: T) => void) => void;
}

/** A value that is derived from the input and from other stages, and is kept until one of those changes. */
export interface Stage<T, Input = Case> {
  readonly name: string;
  compute(context: StageContext<Input>): T;
}

/** Defines a stage. Its name shows in the events. */
export const stage = <T, Input = Case>(name: string, compute: Stage<T, Input>['compute']): Stage<T, Input> => ({
  name,
  compute,
});

/** What a change did to a stage. */
export interface StageEvent {
  readonly stage: string;
  readonly action: 'computed' | 'refreshed' | 'reused';
  readonly reason: string;
  /** Without the time of the stages that it uses. */
  readonly seconds: number;
  /** The names of the stages that it uses. What a step does to a preconditioner has none. */
  readonly uses?: readonly string[];
}

/** A stage, and the one to compute in its place. The stand-in may use the stage that it replaces. */
export interface Replacement<Input = Case> {
  readonly stage: Stage<unknown, Input>;
  readonly by: Stage<unknown, Input>;
}

/** An extension that computes a stage in another way. `compute` may use the original. */
export const replace = <T, Input = Case>(
  original: Stage<T, Input>,
  compute: Stage<NoInfer<T>, Input>['compute'],
): Replacement<Input> => ({
  stage: original,
  by: stage(`custom ${original.name}`, compute),
});
