import { Observable } from 'rxjs';
import { parseCase } from '../case/parse.js';
import type { Case } from '../case/schema/case.js';
import type { SimulationEvent } from './events.js';
import type { Gate } from './gate.js';
import type { ChangeMode, Session } from './session.js';

export interface LoopOptions {
  readonly gate: Gate;
  readonly modeOf: (next: Case) => ChangeMode;
  readonly onFailure: 'error' | 'wait';
  /** Makes the session, and whatever else lives as long as it. */
  readonly open: () => { session: Session } & Disposable;
}

const { setImmediate } = globalThis as { setImmediate?: (callback: () => void) => void };

/** Lets signals, timers, changes and unsubscriptions in between two steps. */
const nextTurn = (): Promise<void> => new Promise((resolve) => (setImmediate ?? setTimeout)(resolve));

/** Takes cases and steps in turn, for as long as there is a subscriber and something left to do. */
export function runLoop(
  cases: Observable<unknown>,
  { gate, modeOf, onFailure, open }: LoopOptions,
): Observable<SimulationEvent> {
  return new Observable((subscriber) => {
    const emit = (events: readonly SimulationEvent[]): void => events.forEach((event) => subscriber.next(event));
    // Only the latest valid case of a burst waits here. Each invalid one is still reported.
    let waiting: Case | undefined;
    const refusals: Error[] = [];
    let moreCases = true;

    subscriber.add(
      cases.subscribe({
        next(input) {
          try {
            waiting = parseCase(input);
          } catch (error) {
            refusals.push(error as Error);
          }
          gate.wake();
        },
        error: (error: unknown) => subscriber.error(error),
        complete() {
          moreCases = false;
          gate.wake();
        },
      }),
    );

    async function loop(): Promise<void> {
      await nextTurn();
      if (subscriber.closed) return;
      using resources = open();
      const { session } = resources;
      subscriber.add(resources[Symbol.dispose]);
      for (let running = false; !subscriber.closed; await nextTurn()) {
        const next = waiting;
        waiting = undefined;
        let events: SimulationEvent[] = [];
        try {
          if (next) [events, running] = [session.take(next, modeOf(next)), true];
        } catch (error) {
          refusals.push(error as Error);
        }
        if (!session.case && refusals.length > 0) throw refusals.at(-1);
        emit([...refusals.splice(0).map((error) => ({ type: 'rejected' as const, error })), ...events]);
        if (subscriber.closed || waiting) continue;

        if (running && session.finished) {
          running = false;
          emit([{ type: 'finished' }]);
        } else if (running && gate.open) {
          gate.pass();
          try {
            events = session.step();
          } catch (error) {
            if (onFailure === 'error') throw error;
            [events, running] = [[{ type: 'failed', error: error as Error }], false];
          }
          emit(events);
        } else if (refusals.length === 0) {
          if (!running && !moreCases) return;
          await gate.woken();
        }
      }
    }

    loop().then(
      () => subscriber.complete(),
      (error: unknown) => subscriber.error(error),
    );
    return () => gate.wake();
  });
}
