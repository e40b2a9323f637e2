import type { Operand, Term } from '@oseen/fem';
import { flowElements, stabilityOf, type ElementPair } from '../flow/element-pairs.js';
import type { Physics } from '../flow/terms.js';
import type { FlowVariables } from '../flow/variables.js';
import {
  buildChoice,
  checkChoice,
  ChoiceError,
  nameOf,
  type Choice,
  type Setting,
} from '../preconditioning/methods.js';
import { STABILIZATIONS } from './methods.js';

/** What gives a pair a stable pressure, if it has none in any dimension. */
export function neededStabilization(elements: ElementPair): string | undefined {
  const pair = flowElements(elements);
  if (stabilityOf(pair, 2) !== 'never') return undefined;
  if (!pair.continuousPressure) return 'edge-residual';
  if (pair.velocityKind === 'nonconforming') return 'pressure-projection';
  return pair.velocity.degree === 1 && pair.pressure.degree === 1 ? 'residual-based' : 'usfem';
}

/** The numbers that a stabilisation takes: those that were given, and the usual ones for the rest. */
export function stabilizationNumbers(choice: Choice): Record<string, number> {
  const numbers = Object.entries(STABILIZATIONS[nameOf(choice)].options ?? {}).flatMap(([key, rule]) =>
    'usual' in rule ? [[key, (typeof choice === 'string' ? undefined : choice[key]) ?? rule.usual]] : [],
  );
  return Object.fromEntries(numbers);
}

/** @throws ChoiceError, with the valid choices, if the stabilisation is not stable or not defined for a flow. */
export function checkStabilization(choice: Choice, setting: Omit<Setting, 'role'>): void {
  try {
    checkChoice(STABILIZATIONS, choice, { ...setting, role: 'stabilization' });
  } catch (error) {
    if (!(error instanceof ChoiceError)) throw error;
    const problem = error.problem.replace(
      'The choices are .',
      'No other fits this flow either, so choose other elements, such as P2-P1.',
    );
    throw new ChoiceError(error.path, problem, 'stabilization');
  }
}

/** The terms of a stabilisation that has been checked. `number` may put symbols in the place of its numbers. */
export function stabilizationTerms(
  variables: FlowVariables,
  physics: Physics,
  choice: Choice,
  number = (option: string): Operand => stabilizationNumbers(choice)[option],
): Term[] {
  return buildChoice(STABILIZATIONS, choice, { variables, physics, number });
}
