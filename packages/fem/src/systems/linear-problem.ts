import { Arena } from '@oseen/kernels';
import {
  axpy,
  bordered,
  condensed,
  dot,
  heldAlong,
  lu,
  norm,
  type Inverse,
  type Matrix,
  type Operator,
} from '@oseen/linalg';
import { CompiledForm } from '../assembly/compiled-form.js';
import type { Form } from '../language/term.js';
import { Field } from '../language/terminals.js';
import { facetNodes, type FunctionSpace } from '../spaces/function-space.js';
import type { Constraint } from './free-nodes.js';
import { LinearSystem } from './linear-system.js';
import { ownUnknowns } from './own-unknowns.js';
import { ReducedSystem } from './reduced-system.js';
import { Unknowns } from './unknowns.js';

/** The options of `solve`. */
export interface DirectSolveOptions {
  /** A linear form that a multiplier makes vanish on the solution: `[q]` for a pressure of zero mean. */
  readonly vanishing?: Form;
  /** Spaces whose unknowns are eliminated cell by cell before the factorisation, where one cell alone has them. */
  readonly condense?: readonly FunctionSpace[];
}

/** It is made anew when the matrix changes, unless it can `refresh`. */
type Solver = Operator & Disposable & Partial<Inverse>;

/** The options of a `LinearProblem`. */
export interface LinearProblemOptions extends DirectSolveOptions {
  /** The facets on which a space's values are given. */
  readonly fixed?: readonly { readonly space: FunctionSpace; readonly facets: Int32Array }[];
  /** For the first spaces, the directions in which each node keeps its given value. */
  readonly blocked?: readonly Constraint['blocked'][];
  /** A solver in the place of sparse LU. `border` is the vanishing form among the unknowns. */
  readonly invert?: (system: ReducedSystem, border?: Float64Array) => Solver;
}

/** One right-hand side of a `LinearProblem`, with its boundary values. */
export interface Load {
  readonly given?: readonly Float64Array[];
  readonly load?: Form;
  /** A further right-hand side, with the entries of all spaces. */
  readonly vector?: Float64Array;
}

const MISPLACED_BORDER = 'The vanishing form must test a space that has unknowns and no Dirichlet condition.';

/** Linear equations to be solved for many loads and boundary values. The factors are kept until the matrix changes. */
export class LinearProblem implements Disposable {
  private readonly reduced: ReducedSystem;
  private readonly functional?: Float64Array;
  private readonly invert: () => Solver;
  private readonly arena: Arena;
  private solver?: Solver;
  private solvedAt?: string;

  /** Borrows the forms. */
  constructor(
    readonly spaces: readonly FunctionSpace[],
    forms: readonly CompiledForm[],
    { fixed = [], blocked = [], vanishing, condense, invert }: LinearProblemOptions = {},
  ) {
    using arena = new Arena();
    const system = arena.own(new LinearSystem(spaces, forms));
    if (fixed.some(({ space }) => !spaces.includes(space)))
      throw new RangeError('A Dirichlet condition is on a space that is not solved for.');
    const constraints = spaces.map((space, k) => ({
      blocked: blocked[k],
      fixed: Int32Array.from(fixed.flatMap((on) => (on.space === space ? [...facetNodes(space, on.facets)] : []))),
    }));
    const unknowns = arena.own(new Unknowns(forms[0].assembler, spaces, constraints));
    const reduced = (this.reduced = arena.own(new ReducedSystem(system, unknowns)));

    let border: Float64Array | undefined;
    if (vanishing) {
      this.functional = this.rightHandSideOf(vanishing, arena);
      unknowns.restrict(this.functional, (border = arena.f64(unknowns.size)));
      if (norm(border) === 0) throw new RangeError(MISPLACED_BORDER);
    }
    if (condense && unknowns.blocked.length > 0) throw new RangeError('Held directions cannot be condensed.');
    const factor = (matrix: Matrix): Inverse =>
      condense ? condensed(matrix, ownUnknowns(unknowns, condense), lu) : heldAlong(matrix, unknowns.blocked, lu);
    this.invert = () =>
      invert?.(reduced, border) ?? (border ? bordered(reduced.matrix, border, factor) : factor(reduced.matrix));
    this.arena = arena.move();
  }

  /** How many numbers are solved for. */
  get size(): number {
    return this.reduced.unknowns.size;
  }

  /**
   * A field for each space, at the present parameters. `given` has the values of the first spaces, of which those on
   * the fixed facets hold. `load` adds terms without a trial function.
   */
  solve(given: readonly Float64Array[] = [], load: Form = []): Field[] {
    return this.solveEach([{ given, load }])[0];
  }

  /** The same for several loads, with one assembly. */
  solveEach(loads: readonly Load[]): Field[][] {
    const { system, unknowns, parts } = this.reduced;
    this.reduced.update();
    const revisions = parts.map(({ revision }) => revision).join();
    const solver = revisions === this.solvedAt && this.solver ? this.solver : this.renewedSolver();
    this.solvedAt = revisions;

    return loads.map(({ given = [], load = [], vector }) => {
      using arena = new Arena();
      const [x, residual, b, correction] = [system, system, unknowns, unknowns].map(({ size }) => arena.f64(size));
      given.forEach((values, k) => system.slice(x, k).set(values));
      if (this.functional && dot(this.functional, x) !== 0) throw new RangeError(MISPLACED_BORDER);
      system.residual(x, residual);
      if (load.length > 0) axpy(1, this.rightHandSideOf(load, arena), residual);
      if (vector) axpy(1, vector, residual);
      unknowns.restrict(residual, b);
      solver.apply(b, correction);
      unknowns.correct(correction, x);
      if (!x.every(Number.isFinite))
        throw new RangeError('The solution is not finite. Look for NaN in the data of the form.');
      return this.spaces.map((space, k) => new Field(space, system.slice(x, k).slice()));
    });
  }

  [Symbol.dispose](): void {
    this.solver?.[Symbol.dispose]();
    this.arena[Symbol.dispose]();
  }

  private renewedSolver(): Solver {
    const old = this.solver;
    this.solvedAt = undefined;
    if (old?.refresh) {
      old.refresh();
      return old;
    }
    this.solver = undefined;
    old?.[Symbol.dispose]();
    return (this.solver = this.invert());
  }

  private rightHandSideOf(form: Form, owner: Arena): Float64Array {
    using compiled = new CompiledForm(this.reduced.unknowns.assembler, form);
    using system = new LinearSystem(this.spaces, [compiled]);
    system.update();
    return owner.copy(system.rightHandSide);
  }
}
