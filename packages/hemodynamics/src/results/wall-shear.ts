import {
  Assembler,
  CompiledForm,
  dot,
  facetNodes,
  Field,
  functionSpace,
  haloOf,
  lagrange,
  LinearSystem,
} from '@oseen/fem';
import { normal, sumOver, symmetricGradient, term, testFunction, type Operand } from '@oseen/fem';
import { noneOf } from '@oseen/fem/internal';
import { Arena } from '@oseen/kernels';
import { axpy, type Operator } from '@oseen/linalg';
import { combine } from '@oseen/linalg/internal';
import type { Equations, FlowVariables, Rheology } from '@oseen/models';
import { viscosityAt } from '@oseen/models/internal';
import { HemodynamicsError } from '../hemodynamics-error.js';
import {
  agreement,
  hatFunctions,
  rimVertices,
  spread,
  vertexValues,
  wallSurface,
  type WallSurface,
} from './wall-surface.js';

/** The flow and the wall of a `WallShear`. */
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
  /** The velocity's nodes on the wall. */
  private readonly nodes: Int32Array;
  /** What the gradient's shear and the pressure put on each vertex. */
  private readonly loads: () => Float64Array[];
  /** For each component of each vertex. */
  private readonly areas: Float64Array;
  private readonly normals: Float64Array;
  private readonly offRim: Uint8Array;
  private readonly smoothedAreas: Float64Array;
  /** Gives the vertices that other processes own their owners' values. */
  private readonly agreed: (values: Float64Array) => Float64Array;
  private readonly arena: Arena;

  constructor({ variables, facets, rheology }: WallShearOptions) {
    if (noneOf(variables.mesh, facets)) throw new HemodynamicsError('Wall shear needs a wall, and no facet was given.');
    using arena = new Arena();
    const { mesh, velocity, pressure } = variables;
    const d = (this.dimension = mesh.dimension);
    const axes = Array.from({ length: d }, (_, c) => c);
    this.surface = wallSurface(mesh, facets);
    this.nodes = arena.copy(facetNodes(velocity, facets));
    this.lumping = arena.own(hatFunctions(velocity, facets, this.surface));

    [this.velocity, this.pressure] = [new Field(velocity), new Field(pressure)];
    const assembler = arena.own(new Assembler(mesh));
    const hats = [0, 1].map(() => functionSpace(mesh, lagrange(1), d));
    const atVertices = vertexValues(hats[0], this.surface);
    this.agreed = agreement(hats[0], this.surface);
    const loadsOf = (stresses: readonly Operand[], owner: Arena): (() => Float64Array[]) => {
      const degree = rheology ? 2 * velocity.element.degree : undefined;
      // A term without a trial function changes sign on its way to the right-hand side.
      const load = sumOver(stresses.map((stress, k) => dot(stress, testFunction(hats[k])))).negated();
      const form = owner.own(new CompiledForm(assembler, [term('loads', load, { facets, degree })]));
      const system = owner.own(new LinearSystem(hats, [form]));
      return () => {
        system.update();
        return hats.map((_, k) => atVertices(system.slice(system.rightHandSide, k)));
      };
    };
    const n = normal(mesh);
    const traction = dot(symmetricGradient(this.velocity), n).times(
      viscosityAt(variables, { rheology }, this.velocity).times(2),
    );
    this.loads = loadsOf([n.times(dot(traction, n)).minus(traction), n.times(this.pressure)], arena);
    using temporary = new Arena();
    [this.areas, this.normals] = loadsOf([axes.map(() => 1), n], temporary)().map(this.agreed);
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
    using arena = new Arena();
    const fields = [values.velocity, values.pressure].map((field) => arena.copy(field));
    [this.velocity.values, this.pressure.values] = fields;
    const { areas, smoothedAreas } = this;
    const [loads, pressed] = this.loads();
    const stress = new Float64Array(loads.length);
    for (let i = 0; i < stress.length; i++) stress[i] = loads[i] / areas[i];
    if (!equations) return this.agreed(stress);

    const [reactions, excess] = [arena.uninitialized(values.velocity.length), arena.uninitialized(loads.length)];
    equations.reactions(this.nodes, fields, reactions);
    this.lumping.apply(haloOf(this.velocity.space).update(reactions), excess);
    combine([-1, -1], [pressed, loads], 1, excess);
    const missing = this.smoothed(this.tangential(excess));
    for (let i = 0; i < missing.length; i++) if (missing[i] !== 0) missing[i] /= smoothedAreas[i];
    axpy(1, this.tangential(missing), stress);
    return this.agreed(stress);
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }

  /** Sums over two rings of neighbours, without the rim. */
  private smoothed(loads: Float64Array): Float64Array {
    const { surface, dimension, offRim, agreed } = this;
    const inner = new Float64Array(loads.length);
    for (let i = 0; i < inner.length; i++) inner[i] = loads[i] * offRim[i];
    return spread(surface, dimension, agreed(spread(surface, dimension, agreed(inner))));
  }

  private tangential(vectors: Float64Array): Float64Array {
    const { normals, dimension } = this;
    for (let start = 0; start < vectors.length; start += dimension) {
      let along = 0;
      let squares = 0;
      for (let i = start; i < start + dimension; i++) {
        along += vectors[i] * normals[i];
        squares += normals[i] * normals[i];
      }
      if (squares > 0) for (let i = start; i < start + dimension; i++) vectors[i] -= (along / squares) * normals[i];
    }
    return vectors;
  }
}
