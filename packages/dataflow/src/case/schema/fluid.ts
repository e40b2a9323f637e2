import { z } from 'zod';
import { section, type Values } from './values.js';

export const fluidSchema = (values: Values) => {
  const viscosity = values.positive('viscosity');
  const rheology = z.discriminatedUnion('model', [
    section({
      model: z.literal('carreau-yasuda'),
      zeroShearViscosity: viscosity,
      relaxationTime: values.positive('time'),
      index: values.nonNegative(),
      transition: values.positive().default(2),
    }),
    section({
      model: z.literal('casson'),
      yieldStress: values.nonNegative('pressure'),
      minShearRate: values.positive('rate').default(0.1),
    }),
    section({
      model: z.literal('power-law'),
      index: values.positive(),
      referenceShearRate: values.positive('rate').default(1),
      minViscosity: viscosity.optional(),
      maxViscosity: viscosity.optional(),
    }),
  ]);
  return section({
    density: values.positive('density'),
    viscosity,
    darcy: values.nonNegative('darcy drag').optional(),
    rheology: rheology.optional(),
  }).superRefine(({ viscosity, rheology }, context) => {
    if (rheology?.model !== 'power-law') return;
    const { minViscosity, maxViscosity } = powerLawBounds(viscosity, rheology);
    if (minViscosity <= maxViscosity) return;
    const message = `minViscosity (${minViscosity}) must not exceed maxViscosity (${maxViscosity}).`;
    context.addIssue({ code: 'custom', path: ['rheology'], message });
  });
};

export function powerLawBounds(
  viscosity: number,
  {
    minViscosity = viscosity / 1000,
    maxViscosity = viscosity * 1000,
  }: { minViscosity?: number; maxViscosity?: number },
): { minViscosity: number; maxViscosity: number } {
  return { minViscosity, maxViscosity };
}
