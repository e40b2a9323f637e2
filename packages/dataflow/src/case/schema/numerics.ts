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
  elements: elementsSchema.optional(),
  stabilization: stabilizationSchema(values).optional(),
});

export const solverSchema = (values: Values) =>
  section({
    tolerance: values.number().pipe(z.number().min(1e-14).max(0.1)).default(DEFAULT_TOLERANCE),
    preconditioner: choiceSchema(values, FLOW_METHODS, ['auto']).default('auto'),
    scalars: choiceSchema(values, FIELD_METHODS).optional(),
    reuse: z.union([z.literal('auto'), count]).default('auto'),
    maxIterations: count.default(DEFAULT_MAX_ITERATIONS),
  });
