import { simulate, type CaseInput, type SimulationOptions, type Step } from '@oseen/dataflow';
import { Field, given, l2Norm, nodePoint } from '@oseen/fem';

export async function stepsOf(input: CaseInput, options: SimulationOptions = {}): Promise<Step[]> {
  const steps: Step[] = [];
  for await (const step of simulate(input, { threads: 1, ...options })) steps.push(step);
  return steps;
}

export const solved = async (input: CaseInput, options?: SimulationOptions): Promise<Step> =>
  (await stepsOf(input, options)).at(-1) as Step;

/** The largest distance of a field from a function, over nodes and components. */
export function nodalError({ space, values }: Step['fields'][string], exact: (point: number[]) => number[]): number {
  let error = 0;
  for (let node = 0; node < space.nodeCount; node++) {
    exact(nodePoint(space, node)).forEach((value, c) => {
      error = Math.max(error, Math.abs(values[node * space.components + c] - value));
    });
  }
  return error;
}

/** The distance of a field from a function in L2, as a share of the function. */
export function relativeError({ space, values }: Step['fields'][string], exact: (point: number[]) => number[]): number {
  const reference = given(exact, { components: space.components, degree: 3 });
  return l2Norm(space.mesh, new Field(space, values).minus(reference)) / l2Norm(space.mesh, reference);
}
