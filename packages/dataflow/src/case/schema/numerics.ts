import { DEFAULT_TOLERANCE, FIELD_METHODS, FLOW_METHODS, type ElementPair } from '@oseen/models';
import { DEFAULT_SUPG_STRENGTH } from '@oseen/stabilization';
import { z } from 'zod';
import { choiceSchema } from './choice.js';
import { count, section, type Values } from './values.js';

/** VVH has the first three keys, and finite elements the others. */
export interface Discretization {
  method?: 'vvh';
  pseudoTimeStep?: number;
  maxSteps?: number;
  elements?: ElementPair;
  stabilization?: 'none' | 'supg' | 'supg-grad-div' | 'residual-based';
  supgStrength?: number;
}

type Refuse = (key: keyof Discretization, message: string) => void;

function finiteElements(given: Omit<Discretization, 'method'>, refuse: Refuse): Discretization {
  const { elements = 'P2-P1', stabilization = elements === 'P1-P1' ? 'residual-based' : 'supg-grad-div' } = given;
  let { supgStrength } = given;
  for (const key of ['pseudoTimeStep', 'maxSteps'] as const)
    if (given[key]) refuse(key, 'This has no effect unless the method is vvh.');
  if (elements === 'P1-P1' && stabilization !== 'residual-based') {
    refuse('stabilization', 'P1-P1 has no stable pressure without it. Choose residual-based, or the elements P2-P1.');
  }
  if (elements === 'P2-P1' && stabilization === 'residual-based') {
    refuse('stabilization', 'This is for P1-P1. For P2-P1 the choices are supg-grad-div, supg and none.');
  }
  if (stabilization.startsWith('supg')) supgStrength ??= DEFAULT_SUPG_STRENGTH;
  else if (supgStrength)
    refuse('supgStrength', 'This has no effect unless the stabilization is supg or supg-grad-div.');
  return { elements, stabilization, ...(supgStrength && { supgStrength }) };
}

export const discretizationSchema = (values: Values) =>
  section({
    method: z.enum(['finite-elements', 'vvh']).optional(),
    elements: z.enum(['P2-P1', 'P1-P1']).optional(),
    stabilization: z.enum(['none', 'supg', 'supg-grad-div', 'residual-based']).optional(),
    supgStrength: values.positive().optional(),
    pseudoTimeStep: values.positive().optional(),
    maxSteps: count.optional(),
  }).transform(({ method, ...given }, context): Discretization => {
    const refuse: Refuse = (key, message) => context.addIssue({ code: 'custom', path: [key], message });
    if (method !== 'vvh') return finiteElements(given, refuse);
    for (const key of ['elements', 'stabilization', 'supgStrength'] as const)
      if (given[key]) refuse(key, 'This has no effect with VVH, which uses finite differences. Remove it.');
    const { pseudoTimeStep = 25, maxSteps = 5000 } = given;
    return { method, pseudoTimeStep, maxSteps };
  });

export const DEFAULT_MAX_ITERATIONS = 600;

export const solverSchema = (values: Values) =>
  section({
    tolerance: values.number().pipe(z.number().min(1e-14).max(0.1)).default(DEFAULT_TOLERANCE),
    preconditioner: choiceSchema(values, FLOW_METHODS, ['auto']).default('auto'),
    scalars: choiceSchema(values, FIELD_METHODS).optional(),
    reuse: z.union([z.literal('auto'), count]).default('auto'),
    maxIterations: count.default(DEFAULT_MAX_ITERATIONS),
  });
