import { LinearSystem, ReducedSystem, Unknowns } from '@oseen/fem';
import type { CompiledForm, Constraint, FunctionSpace } from '@oseen/fem';
import { Arena } from '@oseen/kernels';
import { axpy, cg, SolveError, type Inverse, type Matrix } from '@oseen/linalg';
import { ilu0 } from '@oseen/preconditioners';

/** A further unknown that never enters a solve, such as a projection. */
export interface Eliminated {
  readonly space: FunctionSpace;
  readonly constraint: Constraint;
  /** Its bilinear terms: M, which is a mass matrix, G for its own equation M w + G x = 0, and C for the others. */
  readonly forms: readonly CompiledForm[];
}

/** The product -C M^-1 G that takes the place of an eliminated unknown. It is dense, so it is applied and never formed. */
export class Elimination implements Disposable {
  private readonly reduced: ReducedSystem;
  private readonly last: number;
  private factors?: Inverse;
  private factoredAt?: number;
  private readonly arena: Arena;

  constructor(
    private readonly kept: Unknowns,
    { space, constraint, forms }: Eliminated,
  ) {
    using arena = new Arena();
    const unknowns = arena.own(new Unknowns(kept.assembler, [...kept.spaces, space], [...kept.free, constraint]));
    this.reduced = arena.own(new ReducedSystem(arena.own(new LinearSystem(unknowns.spaces, forms)), unknowns));
    this.last = kept.spaces.length;
    this.arena = arena.move();
  }

  update(): void {
    const { reduced, last } = this;
    reduced.update();
    const part = reduced.parts.find(({ row, column }) => row === last && column === last);
    if (!part) throw new RangeError('An eliminated unknown needs a mass matrix.');
    if (!this.factors) this.factors = this.arena.own(ilu0(part.matrix));
    else if (part.revision !== this.factoredAt) this.factors.refresh();
    this.factoredAt = part.revision;
  }

  /** y += scale (-C M^-1 G) x, over all nodes of the other spaces. */
  accumulate(scale: number, x: Float64Array, y: Float64Array): void {
    const { reduced, last, factors } = this;
    const { system, unknowns } = reduced;
    const free = unknowns.free[last];
    using arena = new Arena();
    const [load, w] = [arena.f64(free.space.size), arena.f64(free.space.size)];
    const [b, solution] = [arena.f64(free.size), arena.f64(free.size)];
    for (const { row, column, matrix } of system.parts)
      if (row === last && column < last) matrix.accumulate(-1, system.slice(x, column), load);
    free.restrict(load, b);
    const report = cg(reduced.block(last, last) as Matrix, b, solution, { preconditioner: factors, tolerance: 1e-13 });
    // What is not finite passes on to the solver that asked, which reports it.
    if (report.status === 'not finite') solution.fill(NaN);
    else if (!report.converged) throw new SolveError(report, 'The projection');
    free.correct(solution, w);
    for (const { row, column, matrix } of system.parts)
      if (row < last && column === last) matrix.accumulate(scale, w, system.slice(y, row));
  }

  /** The same among the unknowns. */
  accumulateReduced(scale: number, x: Float64Array, y: Float64Array): void {
    const { kept } = this;
    const size = this.reduced.system.offsets[this.last];
    using arena = new Arena();
    const [full, product, restricted] = [arena.f64(size), arena.f64(size), arena.f64(kept.size)];
    kept.correct(x, full);
    this.accumulate(scale, full, product);
    kept.restrict(product, restricted);
    axpy(1, restricted, y);
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }
}
