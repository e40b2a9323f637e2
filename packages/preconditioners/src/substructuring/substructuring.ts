import { Arena } from '@oseen/kernels';
import type { Inverse, Operator } from '@oseen/linalg';
import { checkShapes } from '@oseen/linalg/internal';
import type { Levels } from './coarse.js';
import { InterfaceSystem } from './interface-system.js';
import { NeumannSum } from './neumann.js';
import type { DecomposedSystem, SubstructuringOptions } from './system.js';

/** The system on the interface alone, which holds the shared unknowns and any subdomain's own level of the pressure. */
export interface InterfaceProblem {
  /** The Schur complement S. */
  readonly matrix: Operator;
  readonly preconditioner: Operator;
  /** The coarse correction Q_0. A flow's S is indefinite, and CG may be used on it only from the start Q_0 g. */
  readonly coarse?: Operator;
  /** The right-hand side g on the interface, for the whole system's b. */
  condense(b: Float64Array, g: Float64Array): void;
  /** The whole system's x, from its values on the interface. */
  recover(b: Float64Array, values: Float64Array, x: Float64Array): void;
}

/**
 * An approximate inverse of the whole system: it condenses, preconditions the interface, and recovers the interiors. A
 * refresh keeps the layout and the analyses of the subdomains.
 */
export interface Substructuring extends Inverse {
  /** To iterate there instead, on shorter vectors. A refresh replaces it. */
  readonly interface: InterfaceProblem;
}

/** `prepare` finds what does not depend on values, and gives the function that does the rest at each refresh. */
export function substructuring(
  system: DecomposedSystem,
  options: SubstructuringOptions,
  prepare: (S: InterfaceSystem, local: NeumannSum) => (arena: Arena) => Levels,
): Substructuring {
  using arena = new Arena();
  const S = arena.own(new InterfaceSystem(system, options));
  const build = prepare(S, arena.own(new NeumannSum(S)));
  const [g, values] = [arena.f64(S.rows), arena.f64(S.rows)];
  const levelArena = arena.own(new Arena());
  let levels: Levels | undefined = build(levelArena);
  const owner = arena.move();
  const inverse: Substructuring = {
    rows: system.size,
    columns: system.size,
    get interface() {
      if (!levels) throw new Error('There are no factors to solve with: a refresh failed.');
      return { ...levels, matrix: S, condense: S.condense.bind(S), recover: S.recover.bind(S) };
    },
    apply(b, x) {
      checkShapes(inverse, b, x);
      S.condense(b, g);
      inverse.interface.preconditioner.apply(g, values);
      S.recover(b, values, x);
    },
    refresh() {
      levels = undefined;
      levelArena[Symbol.dispose]();
      S.refresh();
      levels = build(levelArena);
    },
    [Symbol.dispose]: () => owner[Symbol.dispose](),
  };
  return inverse;
}
