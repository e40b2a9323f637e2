import type { Communicator } from './communicator.js';
import { pack, unpack } from './pack.js';

/** The sum of a number over all processes. */
export function sumOverRanks(value: number, communicator: Communicator): number {
  const values = Float64Array.of(value);
  communicator.sum(values);
  return values[0];
}

/** The largest number that any process has. */
export function maxOverRanks(value: number, communicator: Communicator): number {
  const values = Float64Array.of(value);
  communicator.max(values);
  return values[0];
}

/** The sum of a count over the processes before this one. */
export function countBefore(count: number, communicator: Communicator): number {
  const counts = new Float64Array(communicator.size).fill(count, communicator.rank, communicator.rank + 1);
  communicator.sum(counts);
  return counts.subarray(0, communicator.rank).reduce((sum, each) => sum + each, 0);
}

/** Sends plain data of any size, which the other process takes with `receive`. */
export function send(value: unknown, rank: number, communicator: Communicator): void {
  const { header, arrays } = pack({ value });
  const messages = [Float64Array.of(header.length, arrays.length), header, arrays].map((values) => ({ rank, values }));
  communicator.exchange(messages, [])();
}

export function receive<T>(rank: number, communicator: Communicator): T {
  const lengths = new Float64Array(2);
  communicator.exchange([], [{ rank, values: lengths }])();
  const [header, arrays] = Array.from(lengths, (length) => new Uint8Array(length));
  const messages = [header, arrays].map((values) => ({ rank, values }));
  communicator.exchange([], messages)();
  return unpack<{ value: T }>({ header, arrays }).value;
}

/** The plain data of one process, on all. It goes down a binary tree. */
export function broadcast<T>(value: T | undefined, communicator: Communicator, root = 0): T {
  const { size } = communicator;
  const place = (communicator.rank - root + size) % size;
  for (let reach = 1; reach < size; reach *= 2) {
    if (place < reach && place + reach < size) send(value, (place + reach + root) % size, communicator);
    if (place >= reach && place < 2 * reach) value = receive<T>((place - reach + root) % size, communicator);
  }
  return value as T;
}

/** The plain data of all processes on the first, in their order. The others get nothing. */
export function gatherOnFirst<T>(value: T, communicator: Communicator): T[] {
  if (communicator.rank > 0) return (send(value, 0, communicator), []);
  return Array.from({ length: communicator.size }, (_, rank) => (rank === 0 ? value : receive<T>(rank, communicator)));
}

/** Stands for an error that another process has met, and has the message of that. */
export class RemoteError extends Error {
  override readonly name = 'RemoteError';
}

/**
 * Runs work that may fail on some processes only, and that does not communicate. If it fails anywhere, it throws
 * everywhere, so that no process is left waiting.
 */
export function together<T>(communicator: Communicator, work: () => T): T {
  if (communicator.size === 1) return work();
  let outcome: { value: T } | { error: unknown };
  try {
    outcome = { value: work() };
  } catch (error) {
    outcome = { error };
  }
  const first = -maxOverRanks('error' in outcome ? -communicator.rank : -communicator.size, communicator);
  if ('value' in outcome && first === communicator.size) return outcome.value;
  const message = broadcast('error' in outcome ? (outcome.error as Error).message : '', communicator, first);
  throw 'error' in outcome ? outcome.error : new RemoteError(message);
}

/** Runs work on the first process alone, and gives its plain data, or its failure, to all. */
export function onFirstRank<T>(communicator: Communicator, work: () => T): T {
  return broadcast(
    together(communicator, () => (communicator.rank === 0 ? work() : undefined)),
    communicator,
  );
}
