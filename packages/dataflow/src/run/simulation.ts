import { Arena, availableThreads, useThreads } from '@oseen/kernels';
import { singleProcess, type Communicator } from '@oseen/linalg';
import {
  distinctUntilChanged,
  filter,
  isObservable,
  map,
  mergeMap,
  of,
  share,
  type Observable,
  type ObservableNotification,
  materialize,
} from 'rxjs';
import type { Case, CaseInput } from '../case/schema/case.js';
import { replace, type Replacement, type Stage, type StageEvent } from '../graph/stage.js';
import { communicatorStage } from '../parallel/communicator.js';
import { hostStage, type Host } from '../stages/host.js';
import type { Checkpoint } from './checkpoint.js';
import type { SimulationEvent, Step } from './events.js';
import { Gate } from './gate.js';
import { runLoop } from './run-loop.js';
import { Session, type ChangeMode } from './session.js';

/** The options of `simulate`. */
export interface SimulationOptions {
  /** Reads the files that the cases name. */
  readonly host?: Host;
  /** By default all cores, up to 8. */
  readonly threads?: number;
  /**
   * The processes that share the run, each of which makes this call with the same single case. Their steps have the same
   * quantities, and fields on their own parts of the mesh. All must call a step's `derived` fields, or none.
   */
  readonly communicator?: Communicator;
  /** Whether a changed case starts from its initial state, or carries on from the current time (the default). */
  readonly onChange?: ChangeMode | ((next: Case) => ChangeMode);
  /** Whether a step that fails ends the streams with its error (the default), or the run waits for a change. */
  readonly onFailure?: 'error' | 'wait';
  /** A checkpoint for the first case to go on from. */
  readonly resume?: Checkpoint;
  /** Stages of your own, in the place of built-in ones: see `replace`, `addTerms`, `addObserver` and `usePreconditioner`. */
  readonly extensions?: readonly Replacement[];
  /** Further stages to keep up to date, for `valuesOf`. */
  readonly stages?: readonly Stage<unknown>[];
}

/**
 * Streams of one run, which starts with the first subscriber and stops, freeing its memory and threads, with the last.
 * They complete when the last case has reached its end. Iterating with `for await` makes the run wait for you.
 */
export interface Simulation extends AsyncIterable<Step> {
  /** Everything, in the order it happened. */
  readonly events$: Observable<SimulationEvent>;
  readonly steps$: Observable<Step>;
  readonly stages$: Observable<StageEvent>;
  /** One column of series.csv, at each step. */
  quantity(name: string): Observable<number>;
  /** A stage's value, each time it has been computed. It is valid until the next. */
  valuesOf<T>(stage: Stage<T>): Observable<T>;
  /** Takes no more steps. Changes are still taken. */
  pause(): void;
  resume(): void;
  /** Takes one step, and pauses. */
  step(): void;
}

/** All cores, up to 8. */
export const defaultThreads = (): number => Math.min(8, availableThreads());

/** A simulation of a case, or of a stream of cases, each of which changes the running one. */
export function simulate(cases: CaseInput | Observable<CaseInput>, options: SimulationOptions = {}): Simulation {
  const {
    host,
    communicator = singleProcess,
    threads = defaultThreads(),
    onChange = 'continue',
    onFailure = 'error',
    resume,
    extensions = [],
    stages = [],
  } = options;
  if (communicator.size > 1 && isObservable(cases))
    throw new RangeError(
      'A stream of cases cannot run on several processes, which would each take it at another step.',
    );
  const given = [replace(communicatorStage, () => communicator), ...(host ? [replace(hostStage, () => host)] : [])];
  const gate = new Gate();
  let session: Session | undefined;
  const events$ = runLoop(isObservable(cases) ? cases : of(cases), {
    gate,
    onFailure,
    modeOf: typeof onChange === 'string' ? () => onChange : onChange,
    open() {
      const arena = new Arena();
      arena.own(useThreads(threads));
      session = arena.own(new Session([...extensions, ...given], stages, resume));
      return { session, [Symbol.dispose]: () => arena[Symbol.dispose]() };
    },
  }).pipe(share());

  const steps$ = events$.pipe(mergeMap((event) => (event.type === 'step' ? [event.step] : [])));
  return {
    events$,
    steps$,
    stages$: events$.pipe(filter((event) => event.type === 'stage')),
    quantity: (name) => steps$.pipe(map((step) => quantityOf(step, name))),
    valuesOf: <T>(stage: Stage<T>) =>
      events$.pipe(
        filter(({ type }) => type === 'started' || type === 'step' || type === 'level'),
        map(() => session?.graph.peek(stage)),
        filter((value): value is T => value !== undefined),
        distinctUntilChanged(),
      ),
    pause: () => gate.setPaused(true),
    resume: () => gate.setPaused(false),
    step: () => gate.allowOne(),
    [Symbol.asyncIterator]: () => paced(steps$, gate),
  };
}

function quantityOf({ quantities }: Step, name: string): number {
  if (Object.hasOwn(quantities, name)) return quantities[name];
  throw new RangeError(`This run has no quantity "${name}". It has ${Object.keys(quantities).join(', ')}.`);
}

/** Shuts the gate behind each step until the consumer asks for the next, so at most one step ever waits. */
async function* paced(steps$: Observable<Step>, gate: Gate): AsyncGenerator<Step> {
  const arrived: ObservableNotification<Step>[] = [];
  let wake = (): void => {};
  const subscription = steps$.pipe(materialize()).subscribe((notification) => {
    arrived.push(notification);
    gate.hold(arrived);
    wake();
  });
  try {
    for (;;) {
      const next = arrived.shift();
      if (next?.kind === 'C') return;
      if (next?.kind === 'E') throw next.error;
      if (next) yield next.value;
      else {
        gate.release(arrived);
        await new Promise<void>((resolve) => (wake = resolve));
      }
    }
  } finally {
    subscription.unsubscribe();
    gate.release(arrived);
  }
}
