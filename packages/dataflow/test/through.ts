import { simulate, type CaseInput, type SimulationOptions, type StageEvent, type Step } from '@oseen/dataflow';
import { BehaviorSubject } from 'rxjs';

/** Runs each case to its end and then changes to the next. `stages` has the events of each case. */
export async function through(
  [first, ...others]: readonly CaseInput[],
  options: SimulationOptions = {},
): Promise<{ steps: Step[]; stages: StageEvent[][] }> {
  const cases = new BehaviorSubject(first);
  const steps: Step[] = [];
  const stages: StageEvent[][] = [[]];
  await simulate(cases, { threads: 1, ...options }).events$.forEach((event) => {
    if (event.type === 'rejected') throw event.error;
    if (event.type === 'step') steps.push(event.step);
    if (event.type === 'stage') stages[stages.length - 1].push(event);
    if (event.type !== 'finished') return;
    const next = others.shift();
    if (!next) return cases.complete();
    stages.push([]);
    cases.next(next);
  });
  return { steps, stages };
}
