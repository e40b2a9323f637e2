import { Arena } from '@oseen/kernels';
import type { Communicator, Message } from './communicator.js';

/** What this process shares with one other. */
export interface Neighbor {
  readonly rank: number;
  /** The owned entries that it keeps as ghosts, in the order in which it keeps them. */
  readonly sends: Int32Array;
  /** How many of its entries are ghosts here. */
  readonly ghosts: number;
}

/**
 * The layout of one process's part of a vector: the entries it owns, then the ghosts (copies of entries that others
 * own), neighbour by neighbour.
 */
export class Halo {
  readonly ghosts: number;

  constructor(
    readonly owned: number,
    readonly neighbors: readonly Neighbor[],
  ) {
    for (const { rank, sends } of neighbors) {
      const outside = sends.find((index) => index < 0 || index >= owned);
      if (outside === undefined) continue;
      throw new RangeError(`Entry ${outside} cannot be sent to process ${rank}: only ${owned} entries are owned.`);
    }
    this.ghosts = neighbors.reduce((count, { ghosts }) => count + ghosts, 0);
  }

  /** Sets each ghost of x to its owner's value. */
  updateGhosts(x: Float64Array, communicator: Communicator): void {
    using arena = new Arena();
    const outgoing = this.buffers(arena);
    this.neighbors.forEach(({ sends }, n) => sends.forEach((index, k) => (outgoing[n].values[k] = x[index])));
    communicator.exchange(outgoing, this.ghostSlices(x))();
  }

  /** Adds each ghost of x to its owner's entry, as assembly needs. The ghosts keep their values. */
  addToOwners(x: Float64Array, communicator: Communicator): void {
    using arena = new Arena();
    const incoming = this.buffers(arena);
    communicator.exchange(this.ghostSlices(x), incoming)();
    this.neighbors.forEach(({ sends }, n) => sends.forEach((index, k) => (x[index] += incoming[n].values[k])));
  }

  private buffers(arena: Arena): Message[] {
    return this.neighbors.map(({ rank, sends }) => ({ rank, values: arena.uninitialized(sends.length) }));
  }

  private ghostSlices(x: Float64Array): Message[] {
    if (x.length !== this.owned + this.ghosts) {
      throw new RangeError(
        `A vector of ${x.length} entries cannot hold ${this.owned} owned and ${this.ghosts} ghosts.`,
      );
    }
    let end = this.owned;
    return this.neighbors.map(({ rank, ghosts }) => ({ rank, values: x.subarray(end, (end += ghosts)) }));
  }
}
