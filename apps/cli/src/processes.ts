import { RemoteError, singleProcess, type Communicator } from '@oseen/linalg';
import { broadcast, gatherOnFirst } from '@oseen/linalg/internal';
import { launchedAs, MpiError, startMpi, type Mpi } from '@oseen/mpi';
import { EXIT, exitStatusOf, InputError, messageOf, OutputError, ReportedFailure } from './errors.js';
import { say, setSilent } from './terminal/terminal.js';

/** A process that leaves the message to another waits this long to be ended by it. */
const LAST_WAIT_MS = 60_000;

const KINDS = { input: InputError, output: OutputError, failure: ReportedFailure };

const kindOf = (error: unknown): keyof typeof KINDS =>
  error instanceof OutputError ? 'output' : exitStatusOf(error) === EXIT.badInput ? 'input' : 'failure';

/** The processes that run the command: this one alone, or with --mpi all of the job. Only the first speaks. */
export class Processes implements Disposable {
  mpi?: Mpi;
  private agreed?: Error;

  get communicator(): Communicator {
    return this.mpi ?? singleProcess;
  }

  startMpi(): void {
    setSilent(launchedAs().rank > 0);
    try {
      this.mpi = startMpi();
    } catch (error) {
      throw error instanceof MpiError ? new InputError(error.message) : error;
    }
    setSilent(this.mpi.rank > 0);
  }

  /**
   * Turns an error into one that all processes have, so that they can close the results together. If some have not
   * failed, they may be waiting for this one, so it says why, and ends them all.
   */
  agreeOn(error: unknown): unknown {
    const { mpi } = this;
    if (!mpi || mpi.size === 1) return error;
    if (this.agreed) return this.agreed;
    const who = mpi.meetAfterFailure();
    if (who !== 'all') {
      setSilent(who === 'later');
      say(`Process ${mpi.rank} of ${mpi.size} failed. ${messageOf(error)}`);
      if (who === 'later') Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, LAST_WAIT_MS);
      mpi.abort(exitStatusOf(error));
    }
    const all = gatherOnFirst(
      { echo: error instanceof RemoteError, kind: kindOf(error), message: messageOf(error) },
      mpi,
    );
    const { kind, message } = broadcast(all.find(({ echo }) => !echo) ?? all[0], mpi);
    return (this.agreed = new KINDS[kind](message));
  }

  [Symbol.dispose](): void {
    this.mpi?.[Symbol.dispose]();
  }
}
