import { DEFAULT_TOLERANCE, FLOW_PRECONDITIONERS } from '@oseen/models';
import { DEFAULT_SUPG_STRENGTH } from '@oseen/stabilization';
import { z } from 'zod';
import { count, section, type Values } from './values.js';

export const discretizationSchema = (values: Values) =>
  section({
    elements: z.enum(['P2-P1', 'P1-P1']).default('P2-P1'),
    stabilization: z.enum(['none', 'supg', 'residual-based']).optional(),
    supgStrength: values.positive().optional(),
  }).transform(
    ({ elements, stabilization = elements === 'P1-P1' ? 'residual-based' : 'supg', supgStrength }, context) => {
      const refuse = (key: string, message: string): void => context.addIssue({ code: 'custom', path: [key], message });
      if (elements === 'P1-P1' && stabilization !== 'residual-based') {
        refuse(
          'stabilization',
          'P1-P1 has no stable pressure without it. Choose residual-based, or the elements P2-P1.',
        );
      }
      if (elements === 'P2-P1' && stabilization === 'residual-based') {
        refuse('stabilization', 'This is for P1-P1. For P2-P1 the choices are supg and none.');
      }
      if (stabilization === 'supg') supgStrength ??= DEFAULT_SUPG_STRENGTH;
      else if (supgStrength) refuse('supgStrength', 'This has no effect unless the stabilization is supg.');
      return { elements, stabilization, ...(supgStrength && { supgStrength }) };
    },
  );

const threshold = (values: Values) => values.number().pipe(z.number().min(0).max(0.9));

export const solverSchema = (values: Values) =>
  section({
    tolerance: values.number().pipe(z.number().min(1e-14).max(0.1)).default(DEFAULT_TOLERANCE),
    preconditioner: z.enum(['auto', ...FLOW_PRECONDITIONERS]).default('auto'),
    reuse: z.union([z.literal('auto'), count]).default('auto'),
    maxIterations: count.default(600),
    ilu2: section({ tau1: threshold(values).optional(), tau2: threshold(values).optional() })
      .refine(({ tau1 = 0.03, tau2 = 0 }) => tau2 <= tau1, { path: ['tau2'], message: 'This must be at most tau1.' })
      .optional(),
  }).refine(({ ilu2, preconditioner }) => !ilu2 || preconditioner === 'ilu2', {
    path: ['ilu2'],
    message: 'This has no effect unless the preconditioner is ilu2.',
  });
