import type { Choice, ElementPair } from '@oseen/models';
import {
  flowElements,
  nameOf,
  neededStabilization,
  stabilizationNumbers,
  STABILIZATIONS,
} from '@oseen/models/internal';
import { z } from 'zod';
import { choiceSchema } from './choice.js';
import type { Values } from './values.js';

export const elementsSchema = z
  .string()
  .meta({ examples: ['P2-P1', 'P1-P1', 'P3-P2', 'Q2-Q1', 'MINI', 'CR-P0'] })
  .superRefine((name, context) => {
    try {
      flowElements(name);
    } catch (error) {
      context.addIssue({ code: 'custom', message: (error as RangeError).message, continue: false });
    }
  });

export const stabilizationSchema = (values: Values): z.ZodType<Choice, Choice> =>
  choiceSchema(values, STABILIZATIONS, 'stabilization');

interface FlowMethod {
  readonly elements: ElementPair;
  readonly stabilization: Choice;
}

/** Where the pressure needs no stabilisation, the default is the one that an aorta's Reynolds numbers need. */
export function withDefaultMethod({ elements = 'P2-P1', stabilization }: Partial<FlowMethod>): FlowMethod {
  const upwinding = flowElements(elements).velocityKind === 'Lagrange' ? 'supg-grad-div' : 'none';
  const choice = stabilization ?? neededStabilization(elements) ?? upwinding;
  const options = { ...(typeof choice === 'string' ? {} : choice), ...stabilizationNumbers(choice) };
  const method = nameOf(choice);
  return {
    elements,
    stabilization: Object.keys(options).some((key) => key !== 'method') ? { method, ...options } : method,
  };
}

/** Whether a case's elements live on quadrilaterals or hexahedra. */
export const wantsTensorCells = ({ discretization: { elements } }: { discretization: Partial<FlowMethod> }): boolean =>
  elements !== undefined && flowElements(elements).tensor;
