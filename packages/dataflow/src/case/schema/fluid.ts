import { z } from 'zod';
import { section, type Values } from './values.js';

export const fluidSchema = (values: Values) => {
  const viscosity = values.positive('viscosity');
  const rheology = z.discriminatedUnion('model', [
    section({
      model: z
        .literal('carreau-yasuda')
        .describe("Thins with shear, from `zeroShearViscosity` to the fluid's viscosity"),
      zeroShearViscosity: viscosity.describe('The viscosity at rest'),
      relaxationTime: values.positive('time').describe('Thinning sets in at the inverse of this time.'),
      index: values.nonNegative().describe('The power n. Below 1 the fluid thins with shear.'),
      transition: values.positive().default(2).describe("Yasuda's exponent a, which is 2 in Carreau's law"),
    }),
    section({
      model: z.literal('casson').describe('Blood with a yield stress. Its values are not square roots.'),
      yieldStress: values.nonNegative('pressure').describe('The stress at which the fluid begins to flow'),
      minShearRate: values
        .positive('rate')
        .default(0.1)
        .describe('Below about this rate, the viscosity grows no further.'),
    }),
    section({
      model: z.literal('power-law').describe("The fluid's viscosity times a power of the shear rate, within bounds"),
      index: values.positive().describe('The power n. Below 1 the fluid thins with shear.'),
      referenceShearRate: values.positive('rate').default(1).describe("The rate at which the viscosity is the fluid's"),
      minViscosity: viscosity.optional().describe("By default a thousandth of the fluid's"),
      maxViscosity: viscosity.optional().describe("By default a thousand times the fluid's"),
    }),
    section({
      model: z
        .literal('bingham')
        .describe("Nearly rigid below a yield stress. The fluid's viscosity is the plastic one."),
      yieldStress: values.nonNegative('pressure').describe('The stress at which the fluid begins to flow'),
      minShearRate: values.positive('rate').describe('Below about this rate, the viscosity grows no further.'),
      regularization: z
        .enum(['bercovier-engelman', 'papanastasiou'])
        .default('bercovier-engelman')
        .describe('How the viscosity is kept finite at rest'),
      strainNorm: z
        .enum(['invariant', 'frobenius'])
        .default('invariant')
        .describe('The shear rate: sqrt(2 D : D), or with `frobenius` 2 sqrt(D : D)'),
    }),
  ]);
  const region = section({
    viscosity: viscosity.describe('In this region'),
    where: values
      .formula(['x', 'y', 'z'])
      .optional()
      .describe('The region is the cells at whose centre this holds. Without it, NAME is a region of the mesh.'),
  });
  return section({
    density: values.positive('density').describe('The same everywhere'),
    viscosity: viscosity.describe('The dynamic one'),
    darcy: values
      .nonNegative('darcy drag')
      .optional()
      .describe("A porous medium's viscosity over its permeability. The fluid feels the force −`darcy` u per volume."),
    rheology: rheology.optional().describe('A viscosity that depends on the shear rate'),
    regions: z
      .record(z.string(), region)
      .optional()
      .describe('Parts with a viscosity of their own. Where they overlap, the later one holds.'),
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
