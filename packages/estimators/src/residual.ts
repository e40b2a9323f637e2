import { inner, Integral, type IntegralOptions, type Operand } from '@oseen/fem';
import { cellCount, facetsPerCell, topology, type Mesh } from '@oseen/geometry';
import { Arena } from '@oseen/kernels';
import { estimateFrom, type Estimate, type Squares } from './estimate.js';

/** The integral of `weight` |`value`|^2 over each cell, or over some cells or facets. */
export interface Residual extends IntegralOptions {
  /** Terms of one name make one part of the estimate. */
  readonly name: string;
  readonly value: Operand;
  /** 1 by default. */
  readonly weight?: Operand;
  /** A facet between two cells gives half to each, unless its own cell is to have all. */
  readonly oneSided?: boolean;
}

/** Adds the integrals over a domain's cells or facets to the cells that they count for. */
export function addToCells(
  mesh: Mesh,
  { cells, facets, oneSided }: Pick<Residual, 'cells' | 'facets' | 'oneSided'>,
  integrals: Float64Array,
  sums: Float64Array,
): void {
  if (!facets) return integrals.forEach((integral, k) => (sums[cells ? cells[k] : k] += integral));
  const [{ neighbors }, sides] = [topology(mesh), facetsPerCell(mesh)];
  facets.forEach((facet, k) => {
    const other = oneSided || neighbors[facet] < 0 ? facet : neighbors[facet];
    sums[Math.floor(facet / sides)] += integrals[k] / 2;
    sums[Math.floor(other / sides)] += integrals[k] / 2;
  });
}

/** A sum of squared residuals, compiled once and evaluated as its fields and parameters change. */
export class ResidualEstimator implements Disposable {
  private readonly terms: { readonly residual: Residual; readonly integral: Integral }[];
  private readonly arena: Arena;

  constructor(
    private readonly mesh: Mesh,
    residuals: readonly Residual[],
  ) {
    using arena = new Arena();
    this.terms = residuals.map((residual) => {
      const { value, weight = 1 } = residual;
      return { residual, integral: arena.own(new Integral(mesh, inner(value, value).times(weight), residual)) };
    });
    this.arena = arena.move();
  }

  squares(): Squares {
    const squares = new Map<string, Float64Array>();
    for (const { residual, integral } of this.terms) {
      const sums = squares.get(residual.name) ?? new Float64Array(cellCount(this.mesh));
      addToCells(this.mesh, residual, integral.parts(), sums);
      squares.set(residual.name, sums);
    }
    return Object.fromEntries(squares);
  }

  estimate(): Estimate {
    return estimateFrom(this.squares());
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }
}

/** Evaluates a sum of squared residuals once. */
export function residualEstimate(mesh: Mesh, residuals: readonly Residual[]): Estimate {
  using estimator = new ResidualEstimator(mesh, residuals);
  return estimator.estimate();
}
