import { CompiledForm, Field, LinearSystem, newtonTerms, ReducedSystem, Unknowns } from '@oseen/fem';
import { Arena } from '@oseen/kernels';
import { axpy, blockMatrix, lowRank, sumOf, type Matrix, type RankOneTerm } from '@oseen/linalg';
import type { FlowEquations } from '../flow/equations.js';
import type { Equations, Gauge } from '../solving/equations.js';

/** Further equations that are solved together with a flow, for one field. */
export interface CoupledField {
  readonly equations: Equations;
  /** The last iterate, which the forms read. */
  readonly field: Field;
}

/**
 * The nonlinear equations F(x) = 0 of a flow and its coupled fields, and their derivative. The borrowed equations,
 * with the iterate as their coefficients, give F and Picard's matrix. What Newton's method adds is kept beside that.
 */
export class Jacobian implements Disposable {
  readonly parts: readonly Equations[];
  readonly unknowns: Unknowns;
  /** The derivative by the coefficients. */
  readonly derivative: ReducedSystem;
  /** Whether no term reads the iterate. */
  readonly linear: boolean;
  readonly assembled: Matrix;
  readonly matrix: Matrix;
  readonly gauge?: Gauge;
  readonly portTerms: readonly RankOneTerm[];
  /** Is added to the residual. Continuation moves the solution with it. */
  readonly load: Float64Array;
  private readonly iterates: readonly Field[];
  private readonly arena: Arena;

  constructor(
    readonly flow: FlowEquations,
    readonly coupled: readonly CoupledField[] = [],
  ) {
    const { variables, unknowns, gauge, portTerms } = flow;
    using arena = new Arena();
    const parts = (this.parts = [flow, ...coupled.map(({ equations }) => equations)]);
    this.iterates = [variables.wind, new Field(variables.pressure), ...coupled.map(({ field }) => field)];
    const spaces = this.iterates.map(({ space }) => space);
    const free = parts.flatMap((part) => part.unknowns.free);
    this.unknowns = coupled.length > 0 ? arena.own(new Unknowns(unknowns.assembler, spaces, free)) : unknowns;

    const terms = parts.flatMap(({ forms }) => forms.flatMap(({ form }) => newtonTerms(form, this.iterates)));
    const system = arena.own(new LinearSystem(spaces, [arena.own(new CompiledForm(unknowns.assembler, terms))]));
    this.derivative = arena.own(new ReducedSystem(system, this.unknowns));
    this.linear = terms.length === 0;
    const picard = blockMatrix(
      parts.map((part) => parts.map((other) => (other === part ? part.assembled : undefined))),
      parts.map((part) => part.unknowns.size),
    );
    this.assembled = sumOf([picard, this.derivative.matrix]);
    this.matrix = sumOf([this.assembled, lowRank(this.unknowns.size, portTerms)]);
    [this.gauge, this.portTerms] = [gauge, portTerms];
    this.load = arena.f64(system.size);
    this.arena = arena.move();
  }

  /** The values of one space, as a view: velocity, pressure, and then the coupled fields. */
  slice(x: Float64Array, space: number): Float64Array {
    return this.derivative.system.slice(x, space);
  }

  /** Makes x the iterate of every part. */
  moveTo(x: Float64Array): void {
    this.iterates.forEach(({ values }, k) => values.set(this.slice(x, k)));
    for (const part of this.parts) part.update();
  }

  /** Completes the matrix at the iterate. */
  linearise(method: 'Picard' | 'Newton'): void {
    if (method === 'Newton') this.derivative.update();
    else for (const { matrix } of this.derivative.parts) matrix.values.fill(0);
  }

  /** load - F(x), where x is the iterate. */
  residual(x: Float64Array, result: Float64Array): void {
    let start = 0;
    for (const part of this.parts) {
      const end = start + part.system.size;
      part.residual(x.subarray(start, end), result.subarray(start, end));
      start = end;
    }
    axpy(1, this.load, result);
  }

  weigh(weights: Float64Array): void {
    let start = 0;
    for (const part of this.parts) part.weigh(weights.subarray(start, (start += part.unknowns.size)));
  }

  fixGauge(x: Float64Array): void {
    this.flow.fixGauge(x);
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }
}
