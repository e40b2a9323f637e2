/** An array on its way to or from another process. Both ends know its length. */
export interface Message {
  /** The process that the values go to, or come from. */
  readonly rank: number;
  readonly values: Float64Array | Int32Array | Uint8Array;
}

/** All that the solvers ask of a group of processes. Every process of the group must make the same calls. */
export interface Communicator {
  /** This process's number, from 0. */
  readonly rank: number;
  /** The number of processes. */
  readonly size: number;
  /** Replaces each value by its sum over all processes. All get the same bits. */
  sum(values: Float64Array): void;
  /** Replaces each value by the largest that any process has. */
  max(values: Float64Array): void;
  /**
   * Starts to send and receive. Only the processes at the two ends take part, and their messages arrive in order. The
   * arrays may be touched again after the returned function has been called.
   */
  exchange(sends: readonly Message[], receives: readonly Message[]): () => void;
}

/** The default group: this process alone. */
export const singleProcess: Communicator = {
  rank: 0,
  size: 1,
  sum() {},
  max() {},
  exchange(sends, receives) {
    receives.forEach((message, k) => message.values.set(sends[k].values));
    return () => {};
  },
};
