import type { Choice, ElementPair } from '@oseen/models';
import { DEFAULT_MAX_ITERATIONS, DEFAULT_TOLERANCE, FIELD_METHODS, FLOW_METHODS } from '@oseen/models/internal';
import { z } from 'zod';
import { choiceSchema } from './choice.js';
import { elementsSchema, stabilizationSchema, withDefaultMethod } from './elements.js';
import { count, section, type Values } from './values.js';

export interface FiniteElementOptions {
  elements?: ElementPair;
  stabilization?: Choice;
}

export const finiteElements = (given: FiniteElementOptions): FiniteElementOptions => withDefaultMethod(given);

export const finiteElementKeys = (values: Values) => ({
  elements: elementsSchema
    .optional()
    .describe(
      "The velocity's element and the pressure's, by default `P2-P1`. `P1-P1` is several times cheaper on a given mesh, and suits fine ones.",
    ),
  stabilization: stabilizationSchema(values)
    .optional()
    .describe('By default the one that suits the elements: `supg-grad-div` for `P2-P1`'),
});

export const solverSchema = (values: Values) =>
  section({
    tolerance: values
      .number(undefined, { minimum: 1e-14, maximum: 0.1 })
      .default(DEFAULT_TOLERANCE)
      .describe("For the weighted residual, relative to the velocity. In steady flow, for the last step's change."),
    preconditioner: choiceSchema(values, FLOW_METHODS, 'preconditioner', ['auto'])
      .default('auto')
      .describe('For the flow. `auto` picks one that suits the problem. If one fails, a sturdier one takes over.'),
    scalars: choiceSchema(values, FIELD_METHODS, 'field method')
      .optional()
      .describe("For a temperature or a tracer. By default it follows the flow's."),
    reuse: z
      .union([z.literal('auto'), count])
      .default('auto')
      .describe('The solves between refreshes of the preconditioner. `auto` refreshes it when that pays.'),
    maxIterations: count
      .default(DEFAULT_MAX_ITERATIONS)
      .describe('Of a linear solve, before a sturdier preconditioner takes over'),
  });
