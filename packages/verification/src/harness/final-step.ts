import { simulate, type CaseInput, type Step } from '@oseen/dataflow';

/** Runs a case to its end. */
export async function finalStep(input: CaseInput): Promise<Step> {
  let last: Step | undefined;
  for await (const step of simulate(input)) last = step;
  if (!last) throw new RangeError('The case has no steps.');
  return last;
}
