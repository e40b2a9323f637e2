/** Values that one process sends to another, or receives from it. */
export interface Message {
  /** The process that the values go to, or come from. */
  readonly rank: number;
  readonly values: Float64Array;
}

/** All that the solvers ask of a group of processes. Every process of the group must make the same calls. */
export interface Communicator {
  readonly rank: number;
  readonly size: number;
  /** Replaces each value by its sum over all processes. */
  sum(values: Float64Array): void;
  /** Starts to send and receive. The messages may be touched again after the returned function has been called. */
  exchange(sends: readonly Message[], receives: readonly Message[]): () => void;
}

/** The default group: this process alone. */
export const singleProcess: Communicator = {
  rank: 0,
  size: 1,
  sum() {},
  exchange(sends, receives) {
    receives.forEach((message, k) => message.values.set(sends[k].values));
    return () => {};
  },
};
