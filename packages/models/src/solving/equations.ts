import { haloOf, LinearSystem, ReducedSystem, type CompiledForm, type Unknowns } from '@oseen/fem';
import { Arena } from '@oseen/kernels';
import {
  axpy,
  Halo,
  lowRank,
  sparseAxpy,
  sparseVector,
  sumOf,
  type Matrix,
  type RankOneTerm,
  type SparseVector,
} from '@oseen/linalg';
import { sparseDots, sumOverRanks } from '@oseen/linalg/internal';
import { Elimination, type Eliminated } from './elimination.js';
import { findRowWeights } from './row-weights.js';

/** A load `(pressure + resistance (f . x)) f` along a functional f of the first space. It is never assembled. */
export interface Port {
  readonly functional: SparseVector;
  pressure: number;
  resistance: number;
}

/** A space whose constant the equations leave open. The solution gets a zero mean there. */
export interface Gauge {
  readonly space: number;
  /** Each node's share of the domain; they add up to 1, and are zero at ghosts. */
  readonly shares: Float64Array;
}

/** What `Equations` hold besides their forms. */
export interface EquationOptions {
  readonly ports?: readonly SparseVector[];
  readonly gauge?: Gauge;
  readonly eliminated?: Eliminated;
}

/**
 * Interpolated boundary data leave a little net flux, and so do methods that do not conserve mass. Spreading it evenly,
 * as a multiplier for the mean would, makes the system solvable.
 */
export function spreadSum(rows: Float64Array, shares: Float64Array, halo = new Halo(rows.length)): void {
  const sum = halo.total(rows);
  for (let i = 0; i < rows.length; i++) rows[i] -= sum * shares[i];
}

/** The linear equations of one solve: forms under constraints, with ports beside them. It borrows its arguments. */
export class Equations implements Disposable {
  readonly system: LinearSystem;
  readonly reduced: ReducedSystem;
  readonly ports: readonly Port[];
  /** The ports among the unknowns. */
  readonly portTerms: readonly RankOneTerm[];
  /** The reduced matrix, without the ports. */
  readonly assembled: Matrix;
  /** The reduced matrix with the ports' resistances. */
  readonly matrix: Matrix;
  readonly gauge?: Gauge;
  /** The gauge's shares among the unknowns. */
  private readonly freeShares: Float64Array;
  /** @internal With one, `matrix` has no list of entries. */
  readonly elimination?: Elimination;
  private readonly arena: Arena;

  constructor(
    readonly forms: readonly CompiledForm[],
    readonly unknowns: Unknowns,
    { ports = [], gauge, eliminated }: EquationOptions = {},
  ) {
    using arena = new Arena();
    this.system = arena.own(new LinearSystem(unknowns.spaces, forms));
    this.reduced = arena.own(new ReducedSystem(this.system, unknowns));
    this.gauge = gauge;
    this.freeShares = new Float64Array(gauge ? unknowns.free[gauge.space].size : 0);
    if (gauge) unknowns.free[gauge.space].restrict(gauge.shares, this.freeShares);
    this.ports = ports.map((functional) => ({ functional, pressure: 0, resistance: 0 }));
    this.portTerms = ports.map(({ indices, values }) => {
      using temporary = new Arena();
      const [full, reduced] = [temporary.f64(this.system.size), temporary.f64(unknowns.size)];
      indices.forEach((index, k) => (full[index] = values[k]));
      unknowns.restrict(full, reduced);
      const vector = sparseVector(reduced, unknowns.communicator);
      return { left: vector, right: vector, weight: 0 };
    });
    this.assembled = this.reduced.matrix;
    this.elimination = eliminated && arena.own(new Elimination(unknowns, eliminated));
    this.matrix = this.completed(this.assembled);
    this.arena = arena.move();
  }

  /** @internal An assembled matrix, whose first unknowns are these, with all that `residual` adds to it. */
  completed(assembled: Matrix): Matrix {
    const { elimination, gauge } = this;
    const matrix = sumOf([assembled, lowRank(assembled.rows, this.portTerms)]);
    if (!elimination && !gauge) return matrix;
    const apply = (x: Float64Array, y: Float64Array): void => {
      matrix.apply(x, y);
      this.finishProduct(x, y);
    };
    return {
      rows: matrix.rows,
      columns: matrix.columns,
      apply,
      accumulate(scale, x, y) {
        using arena = new Arena();
        const product = arena.uninitialized(y.length);
        apply(x, product);
        axpy(scale, product, y);
      },
      forEachEntry(visit) {
        if (elimination) throw new RangeError('A matrix with an eliminated projection is dense, and is never formed.');
        matrix.forEachEntry(visit);
      },
    };
  }

  /** @internal Turns the product y of x with the assembled matrix and the ports into that with `matrix`. */
  finishProduct(x: Float64Array, y: Float64Array): void {
    const { elimination, gauge, unknowns } = this;
    elimination?.accumulateReduced(1, x.subarray(0, unknowns.size), y.subarray(0, unknowns.size));
    if (gauge) spreadSum(unknowns.slice(y, gauge.space), this.freeShares, unknowns.free[gauge.space].halo);
  }

  /** Follows the current parameters, fields and ports. */
  update(): void {
    this.reduced.update();
    this.elimination?.update();
    this.ports.forEach(({ resistance }, k) => (this.portTerms[k].weight = resistance));
  }

  /** b - A x over all nodes. */
  residual(x: Float64Array, result: Float64Array): void {
    this.system.residual(x, result);
    this.elimination?.accumulate(-1, x, result);
    this.subtractPortLoads(x, result);
    const { gauge, system } = this;
    if (gauge) spreadSum(system.slice(result, gauge.space), gauge.shares, haloOf(system.spaces[gauge.space]));
  }

  /** That residual at some nodes of the first space. Where a solution is fixed, it is what it exerts on the boundary. */
  reactions(nodes: Int32Array, values: readonly Float64Array[], result: Float64Array): void {
    this.system.residualAt(nodes, values, result);
    this.subtractPortLoads(values[0], result);
  }

  /** Writes the factors that give the residuals of all unknowns one unit. */
  weigh(weights: Float64Array): void {
    findRowWeights(this.reduced, weights);
  }

  /** Shifts the open constant, if there is one, to a zero mean. */
  fixGauge(x: Float64Array): void {
    if (!this.gauge) return;
    const values = this.system.slice(x, this.gauge.space);
    const own = this.gauge.shares.reduce((sum, share, node) => sum + share * values[node], 0);
    const mean = sumOverRanks(own, this.unknowns.communicator);
    values.forEach((value, node) => (values[node] = value - mean));
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }

  private subtractPortLoads(x: Float64Array, result: Float64Array): void {
    const flows = sparseDots(
      this.ports.map(({ functional }) => functional),
      x,
    );
    this.ports.forEach(({ functional, pressure, resistance }, k) =>
      sparseAxpy(functional, -pressure - resistance * flows[k], result),
    );
  }
}
