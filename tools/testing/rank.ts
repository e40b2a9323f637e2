// One of the threads of `onRanks`.
import type { Communicator, Message } from '@oseen/linalg';
import { parentPort, receiveMessageOnPort, workerData, type MessagePort } from 'node:worker_threads';

interface Setup {
  readonly rank: number;
  readonly ports: readonly MessagePort[];
  /** How many messages each rank has sent to each. */
  readonly posted: Int32Array;
  readonly job: string;
  readonly input: unknown;
}

const PATIENCE_MS = 90_000;

function communicatorOf({ rank, ports, posted }: Setup): Communicator {
  const size = ports.length;
  const received = new Int32Array(size);
  function send({ rank: to, values }: Message, kind: string): void {
    ports[to].postMessage({ kind, values: values.slice() });
    Atomics.add(posted, rank * size + to, 1);
    Atomics.notify(posted, rank * size + to);
  }
  function receive({ rank: from, values }: Message, kind: string): void {
    while (Atomics.load(posted, from * size + rank) === received[from]) {
      if (Atomics.wait(posted, from * size + rank, received[from], PATIENCE_MS) === 'timed-out')
        throw new Error(`Rank ${rank} waits in vain for rank ${from}.`);
    }
    received[from]++;
    const got = receiveMessageOnPort(ports[from])?.message as Pick<Message, 'values'> & { kind: string };
    if (got.kind !== kind || got.values.length !== values.length)
      throw new Error(`Ranks ${rank} and ${from} are out of step.`);
    values.set(got.values);
  }
  const others = Array.from({ length: size - 1 }, (_, k) => k + 1);
  const reduction =
    (kind: string, join: (a: number, b: number) => number) =>
    (values: Float64Array): void => {
      if (rank > 0) return [send, receive].forEach((pass) => pass({ rank: 0, values }, kind));
      const theirs = values.slice();
      for (const other of others) {
        receive({ rank: other, values: theirs }, kind);
        theirs.forEach((value, k) => (values[k] = join(values[k], value)));
      }
      for (const other of others) send({ rank: other, values }, kind);
    };
  return {
    rank,
    size,
    sum: reduction('sum', (a, b) => a + b),
    max: reduction('max', Math.max),
    exchange(sends, receives) {
      for (const message of sends) send(message, 'exchange');
      return () => receives.forEach((message) => receive(message, 'exchange'));
    },
  };
}

export async function serveRank(
  jobs: Record<string, (communicator: Communicator, input: unknown) => unknown>,
): Promise<void> {
  const setup = workerData as Setup;
  try {
    parentPort?.postMessage(await jobs[setup.job](communicatorOf(setup), setup.input));
  } catch (error) {
    parentPort?.postMessage({ error: (error as Error).message, stack: (error as Error).stack });
  }
}
