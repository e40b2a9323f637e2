import { Arena } from '@oseen/kernels';
import { denseLu } from '../dense/lu.js';
import { singleProcess, type Communicator } from '../parallel/communicator.js';
import { copy, multiplyEntries } from '../vector.js';
import { combine, dots } from './multi-vector.js';

/** Recent right-hand sides are nearly dependent. This share of their squares keeps their fit from amplifying noise. */
const DAMPING = 1e-10;

/**
 * The last few solutions of a series of systems A x = b, whose matrix changes slowly. The combination of their
 * right-hand sides that comes closest to a new one gives its first guess, with no product by A: Fischer, Comput. Methods
 * Appl. Mech. Engrg. 163 (1998) 193-204.
 */
export class RecentSolutions implements Disposable {
  private readonly pairs: { readonly b: Float64Array; readonly x: Float64Array; products: number[] }[] = [];
  private readonly weights: Float64Array;
  private readonly arena = new Arena();

  /** Closeness is measured with a copy of `weights`, as |weights (b - combination)|. */
  constructor(
    weights: Float64Array,
    private readonly depth: number,
    private readonly communicator: Communicator = singleProcess,
  ) {
    this.weights = this.arena.copy(weights);
  }

  /** Writes a guess for b to x. Calling the result, once x is the solution and before b changes, remembers both. */
  guess(b: Float64Array, x: Float64Array): () => void {
    const { pairs, weights } = this;
    using arena = new Arena();
    const weighted = arena.uninitialized(b.length);
    multiplyEntries(weights, b, weighted);
    // Newest first. Each pair keeps its products with itself and with the older ones.
    const products = [...dots([weighted, ...pairs.map((pair) => pair.b)], weighted, this.communicator)];
    const gram = pairs.flatMap((_, i) =>
      pairs.map((_, j) => pairs[Math.min(i, j)].products[Math.abs(i - j)] * (i === j ? 1 + DAMPING : 1)),
    );
    const shares = denseLu(pairs.length, gram).solve(products.slice(1));
    combine(
      shares,
      pairs.map((pair) => pair.x),
      0,
      x,
    );

    return () => {
      if (!(products[0] > 1e-290 && products[0] < 1e290)) return;
      const fresh = (): Float64Array => this.arena.uninitialized(b.length);
      const pair = (pairs.length === this.depth && pairs.pop()) || { b: fresh(), x: fresh() };
      multiplyEntries(weights, b, pair.b);
      copy(x, pair.x);
      pairs.unshift({ ...pair, products });
    };
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }
}
