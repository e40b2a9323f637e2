import {
  Assembler,
  assembleVector,
  CompiledForm,
  dot,
  Field,
  LinearSystem,
  normal,
  symmetricGradient,
  term,
  testFunction,
  type Expression,
} from '@oseen/fem';
import { Arena } from '@oseen/kernels';
import { fromTriplets, type Operator } from '@oseen/linalg';
import { viscosityAt, type Equations, type FlowVariables, type Rheology } from '@oseen/models';
import { HemodynamicsError } from '../hemodynamics-error.js';
import { hatFunctions, rimVertices, spread, wallSurface, type WallSurface } from './wall-surface.js';

export interface WallShearOptions {
  readonly variables: FlowVariables;
  /** Where the fluid sticks to a wall at rest. */
  readonly facets: Int32Array;
  readonly rheology?: Rheology;
}

/** A solution's nodal values, such as those of a level of its state. */
export type FlowValues = Readonly<Record<string, Float64Array>>;

/**
 * The tangential stress of a fluid on its wall, at the wall's vertices, compiled once.
 *
 * The velocity's gradient gives a smooth stress, but one that is too low where the boundary layer is barely resolved.
 * The reactions of the discrete equations give the right mean, but scatter from node to node, and are mixed with
 * other forces where the wall ends. So the stress is the first, plus the local mean of what the second adds to it.
 */
export class WallShear implements Disposable {
  readonly surface: WallSurface;
  private readonly dimension: number;
  private readonly velocity: Field;
  private readonly pressure: Field;
  /** Takes loads on the velocity's nodes to loads on the vertices. */
  private readonly lumping: Operator;
  private readonly shearLoad: () => Float64Array;
  private readonly pressureLoad: () => Float64Array;
  /** For each component of each vertex. */
  private readonly areas: Float64Array;
  private readonly normals: Float64Array;
  private readonly offRim: Uint8Array;
  private readonly smoothedAreas: Float64Array;
  private readonly arena: Arena;

  constructor({ variables, facets, rheology }: WallShearOptions) {
    if (facets.length === 0) throw new HemodynamicsError('Wall shear needs a wall, and no facet was given.');
    using arena = new Arena();
    const { mesh, velocity, pressure } = variables;
    const d = (this.dimension = mesh.dimension);
    const axes = Array.from({ length: d }, (_, c) => c);
    this.surface = wallSurface(mesh, facets);
    const weights = hatFunctions(velocity, facets, this.surface).flatMap((hat, k) =>
      [...hat].flatMap(([node, weight]) => axes.map((c) => [k * d + c, node * d + c, weight] as const)),
    );
    this.lumping = arena.own(fromTriplets(this.surface.points.length, velocity.size, weights));

    [this.velocity, this.pressure] = [new Field(velocity), new Field(pressure)];
    const assembler = arena.own(new Assembler(mesh));
    const degree = 2 * velocity.element.degree;
    const load = (stress: Expression): (() => Float64Array) => {
      // A term without a trial function changes sign on its way to the right-hand side.
      const form = [term('load', dot(stress, testFunction(velocity)).negated(), { facets, degree })];
      const system = arena.own(new LinearSystem([velocity], [arena.own(new CompiledForm(assembler, form))]));
      return () => {
        system.update();
        return this.lumped(system.rightHandSide);
      };
    };
    const n = normal(mesh);
    const traction = dot(symmetricGradient(this.velocity), n).times(
      viscosityAt(variables, { rheology }, this.velocity).times(2),
    );
    this.shearLoad = load(n.times(dot(traction, n)).minus(traction));
    this.pressureLoad = load(n.times(this.pressure));

    const onWall = (direction: Expression | number[]): Float64Array =>
      this.lumped(assembleVector(velocity, (v) => [term('load', dot(direction, v), { facets })], assembler));
    this.areas = onWall(axes.map(() => 1));
    this.normals = onWall(n);
    const rim = rimVertices(mesh, facets);
    this.offRim = Uint8Array.from(this.areas, (_, i) => Number(!rim.has(this.surface.vertices[Math.floor(i / d)])));
    this.smoothedAreas = this.smoothed(this.areas);
    this.arena = arena.move();
  }

  /**
   * The stress vector at each vertex of `surface`. `equations` are those that were just solved for these values;
   * without them the stress comes from the gradient alone.
   */
  evaluate(values: FlowValues, equations?: Equations): Float64Array {
    [this.velocity.values, this.pressure.values] = [values.velocity, values.pressure];
    const loads = this.shearLoad();
    const stress = loads.map((load, i) => load / this.areas[i]);
    if (!equations) return stress;

    const [reactions, pressed] = [this.reactions(equations), this.pressureLoad()];
    const missing = this.smoothed(this.tangential(reactions.map((force, i) => force - pressed[i] - loads[i])));
    const correction = this.tangential(missing.map((force, i) => (force === 0 ? 0 : force / this.smoothedAreas[i])));
    return stress.map((value, i) => value + correction[i]);
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }

  private lumped(loads: Float64Array): Float64Array {
    const result = new Float64Array(this.lumping.rows);
    this.lumping.apply(loads, result);
    return result;
  }

  private reactions(equations: Equations): Float64Array {
    using arena = new Arena();
    const { system } = equations;
    const [x, residual] = [arena.f64(system.size), arena.uninitialised(system.size)];
    system.slice(x, 0).set(this.velocity.values);
    system.slice(x, 1).set(this.pressure.values);
    equations.residual(x, residual);
    return this.lumped(system.slice(residual, 0));
  }

  /** Sums over two rings of neighbours, without the rim. */
  private smoothed(loads: Float64Array): Float64Array {
    const { surface, dimension, offRim } = this;
    return spread(
      surface,
      dimension,
      spread(
        surface,
        dimension,
        loads.map((load, i) => load * offRim[i]),
      ),
    );
  }

  private tangential(vectors: Float64Array): Float64Array {
    const { normals, dimension } = this;
    for (let start = 0; start < vectors.length; start += dimension) {
      let [along, squares] = [0, 0];
      for (let i = start; i < start + dimension; i++) {
        along += vectors[i] * normals[i];
        squares += normals[i] * normals[i];
      }
      if (squares > 0) for (let i = start; i < start + dimension; i++) vectors[i] -= (along / squares) * normals[i];
    }
    return vectors;
  }
}
