import type { Communicator, Message } from '@oseen/linalg';
import { launchedAs } from './launcher.js';
import { loadMpi, MpiError } from './library.js';

/** What one process has sent so far. */
export interface Traffic {
  /** Global sums and maxima. */
  readonly reductions: number;
  /** The times that it has waited for its neighbours. */
  readonly exchanges: number;
  readonly messages: number;
  readonly bytes: number;
}

/** All processes of an MPI job. Disposing it ends MPI, which cannot be started again. */
export interface Mpi extends Communicator, Disposable {
  traffic(): Traffic;
  /**
   * To be called by a process that has failed. If all do so within `seconds`, it gives `'all'`, and they can communicate
   * again. Otherwise the others may be waiting for ever, and just one of those that failed gets `'first'`, to say why and abort.
   */
  meetAfterFailure(seconds?: number): 'all' | 'first' | 'later';
  /** Ends all processes at once, with an exit status for the launcher. */
  abort(status: number): never;
}

/** Only the main thread calls MPI. */
const THREAD_FUNNELED = 1;
/** Time enough for a message to reach any process. */
const DELIVERY_SECONDS = 1;

const sleep = (seconds: number): unknown =>
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1000 * seconds);

function comesTrue(seconds: number, test: () => boolean): boolean {
  for (const end = performance.now() + 1000 * seconds; !test(); sleep(0.002)) if (performance.now() > end) return false;
  return true;
}

let started = false;

/**
 * Starts the system's Open MPI or MPICH. It reads and writes arrays where they lie, in the kernels' memory too.
 *
 * @throws MpiError
 */
export function startMpi(): Mpi {
  if (started) throw new MpiError('MPI can be started only once in a process.');
  const { abi, MPI } = loadMpi();
  started = true;
  const answer = new Int32Array(1);
  const ask = (call: (answer: Int32Array) => unknown): number => (call(answer), answer[0]);
  const handles = (count: number): Int32Array | BigUint64Array =>
    new (abi.handle === 'int' ? Int32Array : BigUint64Array)(count);
  function ownChannel(): unknown {
    const copy = handles(1);
    MPI.Comm_dup(abi.world, copy);
    return copy[0];
  }

  MPI.Init_thread(null, null, THREAD_FUNNELED, answer);
  const [rank, size] = [MPI.Comm_rank, MPI.Comm_size].map((call) => ask((into) => call(abi.world, into)));
  if (size < launchedAs().size) {
    MPI.Finalize();
    throw new MpiError(
      `${launchedAs().size} processes were started, but MPI knows of ${size}: the launcher belongs to another MPI ` +
        'than the library. Use its own mpirun, or srun --mpi=pmix, or set OSEEN_MPI_LIBRARY.',
    );
  }
  // A failure may leave messages under way, so what follows one has a channel of its own.
  const [forFailures, afterFailure] = [ownChannel(), ownChannel()];
  let channel = ownChannel();
  const traffic = { reductions: 0, exchanges: 0, messages: 0, bytes: 0 };

  function reduce(values: Float64Array, operation: unknown): void {
    traffic.reductions++;
    if (size > 1 && values.length > 0)
      MPI.Allreduce(abi.inPlace, values, values.length, abi.double, operation, channel);
  }

  function post(sends: readonly Message[], receives: readonly Message[], on: unknown): () => void {
    const messages = [...receives, ...sends];
    const requests = handles(messages.length);
    messages.forEach(({ rank: other, values }, k) => {
      const call = k < receives.length ? MPI.Irecv : MPI.Isend;
      call(values, values.byteLength, abi.byte, other, 0, on, requests.subarray(k));
    });
    // It holds `messages`, whose arrays must not be collected before.
    return () => void MPI.Waitall(messages.length, requests, abi.noStatus);
  }

  function meetAfterFailure(seconds = 5): ReturnType<Mpi['meetAfterFailure']> {
    const request = handles(1);
    MPI.Ibarrier(forFailures, request);
    const ranks = Array.from({ length: size }, (_, other) => other);
    const hasClaimed = (other: number): boolean =>
      ask((flag) => MPI.Iprobe(other, 0, forFailures, flag, abi.noStatus)) !== 0;
    if (comesTrue(seconds, () => ask((flag) => MPI.Test(request, flag, abi.noStatus)) !== 0)) {
      channel = afterFailure;
      return 'all';
    }
    if (ranks.some(hasClaimed)) return 'later';
    const claims = ranks
      .filter((other) => other !== rank)
      .map((other) => ({ rank: other, values: answer.subarray(0, 0) }));
    post(claims, [], forFailures);
    return comesTrue(DELIVERY_SECONDS, () => ranks.slice(0, rank).some(hasClaimed)) ? 'later' : 'first';
  }

  return {
    rank,
    size,
    sum: (values) => reduce(values, abi.sum),
    max: (values) => reduce(values, abi.max),
    exchange(sends, receives) {
      traffic.exchanges += Math.sign(receives.length);
      traffic.messages += sends.length;
      for (const { values } of sends) traffic.bytes += values.byteLength;
      return post(sends, receives, channel);
    },
    traffic: () => ({ ...traffic }),
    meetAfterFailure,
    abort(status) {
      MPI.Abort(abi.world, status);
      return process.exit(status);
    },
    [Symbol.dispose]: () => void MPI.Finalize(),
  };
}
