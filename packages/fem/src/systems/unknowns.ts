import { Arena } from '@oseen/kernels';
import { Halo, type SparseVector, type SparsityPattern, type Communicator } from '@oseen/linalg';
import type { Assembler } from '../assembly/assembler.js';
import { range } from '../language/expression.js';
import { communicatorOf } from '../parallel/share.js';
import type { FunctionSpace } from '../spaces/function-space.js';
import { FreeNodes, type Constraint } from './free-nodes.js';
import { Restriction } from './restriction.js';

/** What is left to solve for in some spaces under constraints. It depends on no form, so systems can share it. */
export class Unknowns implements Disposable {
  readonly free: readonly FreeNodes[];
  /** Where each space's unknowns start, and their number at the end. */
  readonly offsets: readonly number[];
  readonly size: number;
  /** Orthonormal directions among the unknowns that a solve must not move in. */
  readonly blocked: readonly SparseVector[];
  /** The processes that share the mesh. */
  readonly communicator: Communicator;
  private readonly restrictions = new Map<string, Map<SparsityPattern, Restriction>>();
  private readonly arena: Arena;

  /** In the place of a constraint, a space may borrow its free nodes from other unknowns. */
  constructor(
    readonly assembler: Assembler,
    readonly spaces: readonly FunctionSpace[],
    constraints: readonly (Constraint | FreeNodes)[] = [],
  ) {
    using arena = new Arena();
    this.free = spaces.map((space, k) => {
      const given = constraints[k] ?? {};
      return given instanceof FreeNodes
        ? given
        : arena.own(new FreeNodes(space, assembler.pattern(space, space), given));
    });
    this.offsets = this.free.reduce((starts, { size }, k) => [...starts, starts[k] + size], [0]);
    this.size = this.offsets[spaces.length];
    this.blocked = this.free.flatMap((nodes, k) => nodes.blockedDirections(this.offsets[k]));
    this.communicator = communicatorOf(assembler.mesh);
    this.arena = arena.move();
  }

  /** @internal The ghosts among all unknowns, one by one. */
  halo(): Halo {
    const entries = (n: number, side: 'sends' | 'receives'): Int32Array =>
      Int32Array.from(
        this.free.flatMap(({ halo, space: { components } }, k) =>
          [...halo.neighbors[n][side]].flatMap((node) =>
            range(components).map((c) => this.offsets[k] + node * components + c),
          ),
        ),
      );
    const neighbors = this.free[0].halo.neighbors.map(({ rank }, n) => ({
      rank,
      sends: entries(n, 'sends'),
      receives: entries(n, 'receives'),
    }));
    return new Halo(this.size, neighbors, this.communicator);
  }

  /** The unknowns of one space, as a view. */
  slice(reduced: Float64Array, space: number): Float64Array {
    return reduced.subarray(this.offsets[space], this.offsets[space + 1]);
  }

  /** Makes a guess for all spaces obey the ties and the blocked directions. */
  conform(full: Float64Array): void {
    this.forEachSpace(full, (nodes, values) => nodes.conform(values));
  }

  /** Takes a residual over all spaces to the equations of the unknowns. */
  restrict(full: Float64Array, reduced: Float64Array): void {
    this.forEachSpace(full, (nodes, values, k) => nodes.restrict(values, this.slice(reduced, k)));
  }

  /** Adds a change of the unknowns to the values of all spaces. */
  correct(reduced: Float64Array, full: Float64Array): void {
    this.forEachSpace(full, (nodes, values, k) => nodes.correct(this.slice(reduced, k), values));
  }

  /** @internal */
  restriction(row: number, column: number, pattern: SparsityPattern): Restriction {
    const key = [row, column].join();
    const known = this.restrictions.get(key) ?? new Map<SparsityPattern, Restriction>();
    const restriction =
      known.get(pattern) ?? this.arena.own(new Restriction(pattern, this.free[row], this.free[column]));
    this.restrictions.set(key, known.set(pattern, restriction));
    return restriction;
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }

  private forEachSpace(full: Float64Array, visit: (nodes: FreeNodes, values: Float64Array, k: number) => void): void {
    let start = 0;
    this.free.forEach((nodes, k) => visit(nodes, full.subarray(start, (start += nodes.space.size)), k));
  }
}
