import { defer, distinctUntilChanged, finalize, map, type OperatorFunction } from 'rxjs';
import { StageGraph } from './stage-graph.js';
import type { Replacement, Stage, StageEvent } from './stage.js';

/** The options of `derive`. */
export interface DeriveOptions<Input> {
  /** Stages of your own, in the place of others: see `replace`. */
  readonly extensions?: readonly Replacement<Input>[];
  readonly onStage?: (event: StageEvent) => void;
}

/**
 * An operator from inputs to a stage's values: the way to wire a graph of your own. It emits only when the stage has
 * been computed again, and frees what that replaces. The end of the subscription frees the rest.
 *
 * @example
 * const matrix = stage('matrix', ({ read, own }) => own(assemble(read((input) => input.cells))));
 * inputs.pipe(derive(matrix)).subscribe(console.log);
 */
export function derive<T, Input>(
  target: Stage<T, Input>,
  options: DeriveOptions<Input> = {},
): OperatorFunction<Input, T> {
  return (inputs) =>
    defer(() => {
      const graph = new StageGraph(options.extensions);
      return inputs.pipe(
        map((input) => {
          const { value, events } = graph.update(input, target);
          for (const event of events) options.onStage?.(event);
          return value;
        }),
        distinctUntilChanged(),
        finalize(() => graph[Symbol.dispose]()),
      );
    });
}
