import { z } from 'zod';
import { exactlyOne, name, section, type Values } from './values.js';

function solidSchema(values: Values) {
  return section({
    region: name.optional(),
    where: values.formula(['x', 'y', 'z']).optional(),
    density: values.positive('density').optional(),
    youngsModulus: values.positive('pressure').optional(),
    poissonRatio: values.number().pipe(z.number().gt(-1).lt(0.5)).optional(),
    bulkModulus: values.positive('pressure').optional(),
    shearModulus: values.formula(['t'], 'pressure').optional(),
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
  solid: solidSchema(values),
  liquid: section({
    density: values.positive('density'),
    soundSpeed: values.positive('velocity').optional(),
  }).optional(),
  gravity: z.array(values.number('acceleration')).optional(),
  tractions: z.record(z.string(), z.array(values.formula(['x', 'y', 'z'], 'pressure'))).optional(),
  degree: z.int().min(1).max(3).default(2),
  liquidDegree: z.int().min(1).max(3).default(1),
});

export type FsiOptions = z.output<z.ZodObject<ReturnType<typeof fsiKeys>>>;
