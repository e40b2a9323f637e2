import { z } from 'zod';
import { exactlyOne, name, section, type Values } from './values.js';

function solidSchema(values: Values) {
  return section({
    region: name.optional().describe('The region of the mesh that is solid'),
    where: values
      .formula(['x', 'y', 'z'])
      .optional()
      .describe('In its place: the solid is the cells at whose centre this holds.'),
    density: values.positive('density').optional().describe('For its weight'),
    youngsModulus: values.positive('pressure').optional().describe('With `poissonRatio`, for a linear solid'),
    poissonRatio: values
      .number(undefined, { exclusiveMinimum: -1, exclusiveMaximum: 0.5 })
      .optional()
      .describe('Beside `youngsModulus`'),
    bulkModulus: values.positive('pressure').optional().describe('With `shearModulus`, for a Hencky-von Mises solid'),
    shearModulus: values
      .formula(['t'], 'pressure')
      .optional()
      .describe('Here `t` is the square of the deviatoric strain.'),
  })
    .superRefine(exactlyOne('region', 'where'))
    .superRefine(exactlyOne('youngsModulus', 'bulkModulus'))
    .superRefine((solid, context) => {
      for (const [first, second] of [
        ['youngsModulus', 'poissonRatio'],
        ['bulkModulus', 'shearModulus'],
      ] as const) {
        if ((solid[first] === undefined) === (solid[second] === undefined)) continue;
        context.addIssue({
          code: 'custom',
          path: [second],
          message: `This and ${first} go together. Give both, or neither.`,
        });
      }
    });
}

export const fsiKeys = (values: Values) => ({
  solid: solidSchema(values).describe('The elastic part of the mesh. The rest is one body of liquid.'),
  liquid: section({
    density: values.positive('density').describe('For its weight and its stiffness'),
    soundSpeed: values.positive('velocity').optional().describe('Makes it compressible'),
  })
    .optional()
    .describe('Without it, the liquid is incompressible.'),
  gravity: z.array(values.number('acceleration')).optional().describe('Acts on both densities'),
  tractions: z
    .record(z.string(), z.array(values.formula(['x', 'y', 'z'], 'pressure')))
    .optional()
    .describe('A further force per area, by the name of a pressure boundary'),
  degree: z.int().min(1).max(3).default(2).describe('Of the displacement'),
  liquidDegree: z.int().min(1).max(3).default(1).describe("Of the liquid's pressure and potential"),
});

export type FsiOptions = z.output<z.ZodObject<ReturnType<typeof fsiKeys>>>;
