import type { SimulationEvent } from '@oseen/dataflow';
import { singleProcess, type Communicator } from '@oseen/linalg';
import { maxOverRanks } from '@oseen/linalg/internal';
import { fromEvent, lastValueFrom, merge, take, takeUntil, takeWhile, tap, type Observable } from 'rxjs';
import { EXIT, exitStatusOf, messageOf, OutputError } from '../errors.js';
import type { Recorder } from '../results/recorder.js';
import { say } from '../terminal/terminal.js';

/** Closes the results after a failure, which a second failure must not hide. */
export function closeAfter(error: unknown, recorder: Recorder): void {
  if (error instanceof OutputError) return;
  try {
    recorder.close({ status: 'failed', message: messageOf(error) });
    if (recorder.last && exitStatusOf(error) === EXIT.failed)
      say(`The ${recorder.last.index} steps before the failure are in ${recorder.folder.path}.`);
  } catch (second) {
    say(messageOf(second));
  }
}

/** Hands each event to `handle` until the run ends or Ctrl-C is pressed, and says whether it was. */
export async function followUntilInterrupted(
  events$: Observable<SimulationEvent>,
  handle: (event: SimulationEvent) => void,
  communicator: Communicator = singleProcess,
): Promise<boolean> {
  let interrupted = false;
  // These listeners stay: npx passes on a Ctrl-C that the terminal has sent too, and the second must not kill the checkpoint.
  const signals = ['SIGINT', 'SIGTERM'].map((signal) =>
    fromEvent(
      process.on(signal, () => {}),
      signal,
    ),
  );
  const interrupt$ = merge(...signals).pipe(
    take(1),
    tap(() => (interrupted = true)),
  );
  if (communicator.size === 1) {
    await lastValueFrom(events$.pipe(tap(handle), takeUntil(interrupt$)), { defaultValue: undefined });
    return interrupted;
  }
  // Processes get a signal at different times, and must stop after the same step.
  const listening = interrupt$.subscribe();
  let stopped = false;
  const goOn = ({ type }: SimulationEvent): boolean =>
    type !== 'step' || !(stopped = maxOverRanks(Number(interrupted), communicator) > 0);
  await lastValueFrom(events$.pipe(tap(handle), takeWhile(goOn)), { defaultValue: undefined });
  listening.unsubscribe();
  return stopped;
}
