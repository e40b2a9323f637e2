import { z } from 'zod';
import { count, exactlyOne, section } from '../../case/schema/values.js';
import { probesStage } from '../../observers/probes.js';
import type { Method } from '../method.js';
import { needs } from '../scope.js';
import { conductionStage, heatFlowsStage, type InclusionOptions } from './model.js';

export const fictitiousDomainMethod: Method<InclusionOptions> = {
  title: 'the fictitious domain method',
  description: 'Steady conduction in 2D around inclusions that the mesh ignores',
  options(values) {
    const point = z.array(values.number('length')).min(2).max(2);
    const inclusion = section({
      circle: section({
        center: point.describe('The centre of the circle'),
        radius: values.positive('length').describe('The radius of the circle'),
      })
        .optional()
        .describe('A round inclusion'),
      polygon: z.array(point).min(3).optional().describe('In its place: the corners'),
      curve: z
        .array(values.formula(['t'], 'length'))
        .min(2)
        .max(2)
        .optional()
        .describe('In its place: x and y, as `t` goes from 0 to 1'),
      temperature: values.formula(['x', 'y'], 'temperature').describe('On its outline'),
      segments: count
        .optional()
        .describe(
          'The pieces of the outline, each with one multiplier: by default 4 to a cell, and at least 16. No rule ties them to the mesh.',
        ),
    }).superRefine(exactlyOne('circle', 'polygon', 'curve'));
    return {
      inclusions: z
        .record(z.string(), inclusion)
        .refine((all) => Object.keys(all).length > 0, 'Give at least one.')
        .describe('Bodies of a given temperature'),
      strength: values
        .positive()
        .default(1)
        .describe("The factor of h in the stabilising term, where h is the root of twice the area of a segment's cell"),
    };
  },
  scope: {
    keys: ['heat.diffusivity', 'heat.source', 'boundaries.temperature'],
    boundaries: ['wall'],
    shapes: ['triangle'],
  },
  *problems({ heat }) {
    if (!heat?.diffusivity) yield needs(this, ['heat'], '"heat: { diffusivity: ... }", as it solves for conduction');
  },
  model: ({ use }) => use(conductionStage),
  observers: () => [heatFlowsStage, probesStage],
};
