import { transfer } from '@oseen/fem';
import type { Model, RunState } from './model.js';

/** Takes a state to another model, on the same mesh or on another one of the same dimension. */
export function carryOver(state: RunState, from: Model['spaces'], model: Model, resumed = false): RunState {
  const pairs = Object.entries(from).flatMap(([name, space]) =>
    name in model.spaces ? [{ name, space, target: model.spaces[name] }] : [],
  );
  const moves = new Map(pairs.map(({ name, space, target }) => [name, transfer(space, target)]));
  const levels = state.levels.map(({ time, values }) => {
    const kept = Object.entries(values).filter(([name]) => moves.has(name) || !(name in from));
    return { time, values: Object.fromEntries(kept.map(([name, array]) => [name, moves.get(name)?.(array) ?? array])) };
  });
  const moved = pairs.some(({ space, target }) => space.cellNodes !== target.cellNodes);
  return model.adopt({ index: state.index, levels, memory: moved ? {} : state.memory }, resumed);
}
