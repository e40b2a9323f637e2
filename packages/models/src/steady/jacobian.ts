import { CompiledForm, Field, haloOf, LinearSystem, newtonTerms, ReducedSystem, Unknowns } from '@oseen/fem';
import { Arena } from '@oseen/kernels';
import { axpy, blockMatrix, sumOf, type Matrix, type RankOneTerm } from '@oseen/linalg';
import type { FlowEquations } from '../flow/equations.js';
import { widthOf } from '../flow/width.js';
import type { Equations, Gauge } from '../solving/equations.js';
import type { Buoyancy } from '../transport/buoyancy.js';
import type { ScalarEquations } from '../transport/equations.js';
import { spreadOf } from '../transport/spread.js';

/** A temperature that moves the fluid, and so is solved together with it. */
export interface CoupledHeat {
  readonly equations: ScalarEquations;
  readonly buoyancy: Buoyancy;
}

/**
 * The nonlinear equations F(x) = 0 of a flow, or of a flow and its temperature, and their derivative. The borrowed equations,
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
  private readonly width: number;
  private readonly arena: Arena;

  constructor(
    readonly flow: FlowEquations,
    readonly heat?: CoupledHeat,
  ) {
    const { variables, unknowns, gauge, portTerms } = flow;
    using arena = new Arena();
    const parts = (this.parts = heat ? [flow, heat.equations] : [flow]);
    this.iterates = [variables.wind, new Field(variables.pressure), ...(heat ? [heat.equations.variables.field] : [])];
    const spaces = this.iterates.map(({ space }) => space);
    const free = parts.flatMap((part) => part.unknowns.free);
    this.unknowns = heat ? arena.own(new Unknowns(unknowns.assembler, spaces, free)) : unknowns;

    const terms = parts.flatMap(({ forms }) => forms.flatMap(({ form }) => newtonTerms(form, this.iterates)));
    const system = arena.own(new LinearSystem(spaces, [arena.own(new CompiledForm(unknowns.assembler, terms))]));
    this.derivative = arena.own(new ReducedSystem(system, this.unknowns));
    this.linear = terms.length === 0;
    const picard = blockMatrix(
      parts.map((part) => parts.map((other) => (other === part ? part.assembled : undefined))),
      parts.map((part) => part.unknowns.size),
    );
    this.assembled = sumOf([picard, this.derivative.matrix]);
    this.matrix = flow.completed(this.assembled);
    [this.gauge, this.portTerms] = [gauge, portTerms];
    this.width = heat ? widthOf(variables.mesh) : 0;
    this.load = arena.f64(system.size);
    this.arena = arena.move();
  }

  /** The values of one space, as a view: velocity, pressure, and then the temperature. */
  slice(x: Float64Array, space: number): Float64Array {
    return this.derivative.system.slice(x, space);
  }

  /** Makes x the iterate of every part. */
  moveTo(x: Float64Array): void {
    this.iterates.forEach(({ values }, k) => values.set(this.slice(x, k)));
    for (const part of this.parts) part.update();
  }

  /** Completes the matrix at the iterate. */
  linearize(method: 'Picard' | 'Newton'): void {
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

  /** The largest share by which a step changes the velocity or the temperature. The pressure follows these. */
  relativeChange(step: Float64Array): number {
    const [speed, spread] = this.sizes();
    const change = (space: number, size: number): number =>
      haloOf(this.iterates[space].space).norm(this.slice(step, space)) / size || 0;
    return Math.max(change(0, speed), this.heat ? change(2, spread) : 0);
  }

  /** An error in the temperature counts as much as one in the velocity that is the same share of its field. */
  weigh(weights: Float64Array): void {
    const { flow, heat, unknowns } = this;
    flow.weigh(weights.subarray(0, flow.unknowns.size));
    if (!heat) return;
    const ofHeat = unknowns.slice(weights, 2);
    heat.equations.weigh(ofHeat);
    const stiffness = (k: number): number => {
      const { halo, space } = unknowns.free[k];
      return (
        halo.norm(unknowns.slice(weights, k).map((weight) => 1 / weight)) / Math.sqrt(halo.count() * space.components)
      );
    };
    const [speed, spread] = this.sizes();
    const factor = (speed * stiffness(0)) / (spread * stiffness(2));
    if (factor > 0 && factor < Infinity) ofHeat.forEach((weight, i) => (ofHeat[i] = factor * weight));
  }

  fixGauge(x: Float64Array): void {
    this.flow.fixGauge(x);
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }

  /**
   * The norms of the iterate's velocity and of its temperature's spread. Heated fluid may be at rest or at one
   * temperature, so the speed of diffusion, and the difference that would drive that speed, stand in for zero.
   */
  private sizes(): [speed: number, spread: number] {
    const { wind, viscosity, density } = this.flow.variables;
    const speed = haloOf(wind.space).norm(wind.values);
    if (!this.heat) return [speed, 0];
    const { field, diffusivity } = this.heat.equations.variables;
    const halo = haloOf(field.space);
    const [nu, nodes] = [viscosity.value / density.value, Math.sqrt(halo.count())];
    const slowest = (nodes * Math.min(nu, diffusivity.value)) / this.width;
    const lift = Math.hypot(...this.heat.buoyancy.lift.map(({ value }) => value));
    const spread = spreadOf(field.values, halo);
    const uniform = spread <= 1e-10 * halo.norm(field.values);
    return [Math.max(slowest, speed), uniform ? (slowest * nu) / (lift * this.width ** 2) : spread];
  }
}
