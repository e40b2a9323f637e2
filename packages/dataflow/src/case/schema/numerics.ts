import { DEFAULT_TOLERANCE, FIELD_METHODS, FLOW_METHODS, type ElementPair } from '@oseen/models';
import { DEFAULT_SUPG_STRENGTH } from '@oseen/stabilization';
import { z } from 'zod';
import { choiceSchema } from './choice.js';
import { count, section, type Values } from './values.js';

export interface FiniteElementOptions {
  elements?: ElementPair;
  stabilization?: 'none' | 'supg' | 'supg-grad-div' | 'residual-based';
  supgStrength?: number;
}

type Refuse = (key: keyof FiniteElementOptions, message: string) => void;

export function finiteElements(given: FiniteElementOptions, refuse: Refuse): FiniteElementOptions {
  const { elements = 'P2-P1', stabilization = elements === 'P1-P1' ? 'residual-based' : 'supg-grad-div' } = given;
  let { supgStrength } = given;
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

export const finiteElementKeys = (values: Values) => ({
  elements: z.enum(['P2-P1', 'P1-P1']).optional(),
  stabilization: z.enum(['none', 'supg', 'supg-grad-div', 'residual-based']).optional(),
  supgStrength: values.positive().optional(),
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
