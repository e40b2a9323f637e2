import { z } from 'zod';
import { count, exactlyOne, section } from '../../case/schema/values.js';
import { probesStage } from '../../observers/probes.js';
import type { Method } from '../method.js';
import { needs } from '../scope.js';
import { conductionStage, heatFlowsStage, type InclusionOptions } from './model.js';

export const fictitiousDomainMethod: Method<InclusionOptions> = {
  title: 'the fictitious domain method',
  options(values) {
    const point = z.array(values.number('length')).min(2).max(2);
    const inclusion = section({
      circle: section({ center: point, radius: values.positive('length') }).optional(),
      polygon: z.array(point).min(3).optional(),
      curve: z
        .array(values.formula(['t'], 'length'))
        .min(2)
        .max(2)
        .optional(),
      temperature: values.formula(['x', 'y'], 'temperature'),
      segments: count.optional(),
    }).superRefine(exactlyOne('circle', 'polygon', 'curve'));
    return {
      inclusions: z.record(z.string(), inclusion).refine((all) => Object.keys(all).length > 0, 'Give at least one.'),
      coefficient: values.positive().default(1),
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
