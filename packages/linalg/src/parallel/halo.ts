import { Arena } from '@oseen/kernels';
import { norm } from '../vector.js';
import { countBefore, sumOverRanks } from './collectives.js';
import { singleProcess, type Communicator } from './communicator.js';

/** What this process shares with one other. Each list is in the order of the opposite list over there. */
export interface Neighbor {
  readonly rank: number;
  /** The nodes that are owned here, and are ghosts there. */
  readonly sends: Int32Array;
  /** The nodes that are owned there, and are ghosts here. */
  readonly receives: Int32Array;
}

type Side = 'sends' | 'receives';

/**
 * Which of a process's nodes are ghosts, that is copies of nodes that others own. A vector may have any number of
 * entries to a node. Krylov methods take vectors that are zero at the ghosts, so that each entry counts once.
 */
export class Halo {
  /** The nodes that other processes own. */
  readonly ghosts: Int32Array;

  constructor(
    /** The number of nodes here, ghosts included. */
    readonly nodes: number,
    readonly neighbors: readonly Neighbor[] = [],
    readonly communicator: Communicator = singleProcess,
  ) {
    for (const { rank, sends, receives } of neighbors) {
      const outside = [sends, receives]
        .map((list) => list.find((node) => node < 0 || node >= nodes))
        .find(Number.isInteger);
      if (outside !== undefined)
        throw new RangeError(`Node ${outside} cannot be shared with process ${rank}: there are ${nodes} nodes.`);
    }
    this.ghosts = Int32Array.from(neighbors.flatMap(({ receives }) => [...receives]));
  }

  /** Sets each ghost of x to its owner's value, and returns x. `meanwhile` runs while the values are on their way. */
  update(x: Float64Array, meanwhile?: () => void): Float64Array {
    this.carry(x, 'sends', 'receives', 0, meanwhile);
    return x;
  }

  /** Moves what x has at each ghost to its owner, where it adds up, and returns x. */
  addToOwners(x: Float64Array): Float64Array {
    this.carry(x, 'receives', 'sends', 1);
    return this.clear(x);
  }

  /** Sets the ghosts of x to zero, and returns x. */
  clear(x: Float64Array): Float64Array {
    const { ghosts } = this;
    const width = this.widthOf(x);
    for (let k = 0; k < ghosts.length; k++) for (let c = 0; c < width; c++) x[ghosts[k] * width + c] = 0;
    return x;
  }

  /** x without its ghosts: a copy that is zero there, or x itself if there are none. */
  owned(x: Float64Array): Float64Array {
    return this.ghosts.length > 0 ? this.clear(x.slice()) : x;
  }

  /** The sum of the entries of x over all processes, each counted once. */
  total(x: Float64Array): number {
    const owned = this.owned(x);
    let sum = 0;
    for (let i = 0; i < owned.length; i++) sum += owned[i];
    return sumOverRanks(sum, this.communicator);
  }

  /** The Euclidean norm of those entries. */
  norm(x: Float64Array): number {
    return norm(this.owned(x), this.communicator);
  }

  /** The number of nodes over all processes. */
  count(): number {
    return sumOverRanks(this.nodes - this.ghosts.length, this.communicator);
  }

  /** @internal For each node, a number that is the same on all processes that have it. */
  globalNumbers(): Int32Array {
    let next = countBefore(this.nodes - this.ghosts.length, this.communicator);
    const owned = this.clear(new Float64Array(this.nodes).fill(1));
    return new Int32Array(this.update(owned.map((isOwned) => isOwned && next++)));
  }

  /** @internal The halo of some nodes, or groups of nodes. `numbers` has -1 for a node that is left out, on all processes alike. */
  renumbered(numbers: Int32Array, count: number): Halo {
    const kept = (list: Int32Array): Int32Array =>
      Int32Array.from(new Set(list.map((node) => numbers[node]).filter((number) => number >= 0)));
    const neighbors = this.neighbors.map(({ rank, sends, receives }) => ({
      rank,
      sends: kept(sends),
      receives: kept(receives),
    }));
    return new Halo(count, neighbors, this.communicator);
  }

  private widthOf({ length }: Float64Array): number {
    if (this.neighbors.length === 0 || this.nodes === 0) return 0;
    if (length % this.nodes === 0) return length / this.nodes;
    throw new RangeError(`A vector of ${length} entries does not fit ${this.nodes} nodes.`);
  }

  private carry(x: Float64Array, from: Side, to: Side, keep: 0 | 1, meanwhile?: () => void): void {
    if (this.neighbors.length === 0) return meanwhile?.();
    using arena = new Arena();
    const width = this.widthOf(x);
    const [outgoing, incoming] = [from, to].map((side) =>
      this.neighbors
        .filter((neighbor) => neighbor[side].length > 0)
        .map(({ rank, [side]: nodes }) => ({ rank, nodes, values: arena.uninitialized(nodes.length * width) })),
    );
    for (const { nodes, values } of outgoing) {
      for (let k = 0; k < nodes.length; k++)
        for (let c = 0; c < width; c++) values[k * width + c] = x[nodes[k] * width + c];
    }
    const finish = this.communicator.exchange(outgoing, incoming);
    meanwhile?.();
    finish();
    for (const { nodes, values } of incoming) {
      for (let k = 0; k < nodes.length; k++) {
        for (let c = 0, i = nodes[k] * width; c < width; c++, i++) x[i] = (keep && x[i]) + values[k * width + c];
      }
    }
  }
}
