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
    section({
      model: z.literal('bingham'),
      yieldStress: values.nonNegative('pressure'),
      minShearRate: values.positive('rate'),
      regularization: z.enum(['bercovier-engelman', 'papanastasiou']).default('bercovier-engelman'),
      strainNorm: z.enum(['invariant', 'frobenius']).default('invariant'),
    }),
  ]);
  const region = section({ viscosity, where: values.formula(['x', 'y', 'z']).optional() });
  return section({
    density: values.positive('density'),
    viscosity,
    darcy: values.nonNegative('darcy drag').optional(),
    rheology: rheology.optional(),
    regions: z.record(z.string(), region).optional(),
  }).superRefine(({ viscosity, rheology, regions }, context) => {
    if (regions && (rheology?.model === 'power-law' || rheology?.model === 'carreau-yasuda')) {
      const message = `The viscosity alone does not set the level of a ${rheology.model} fluid. Regions suit Newtonian, Bingham and Casson fluids.`;
      context.addIssue({ code: 'custom', path: ['regions'], message });
    }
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

/** The extremes that regions and a Bingham fluid's plug give the viscosity. */
export function viscosityRange(fluid: z.output<ReturnType<typeof fluidSchema>>): { least: number; largest: number } {
  const { viscosity, regions = {}, rheology } = fluid;
  const all = [viscosity, ...Object.values(regions).map((region) => region.viscosity)];
  const ofPlug = rheology?.model === 'bingham' ? rheology.yieldStress / rheology.minShearRate : 0;
  return { least: Math.min(...all), largest: Math.max(...all) + ofPlug };
}
