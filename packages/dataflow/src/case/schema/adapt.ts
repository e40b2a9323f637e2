import { z } from 'zod';
import { count, exactlyOne, name, section, type Values } from './values.js';

export const DEFAULT_BISECTIONS = 2;

const goalSchema = section({
  force: name.optional(),
  component: z.enum(['x', 'y', 'z']).optional(),
  pressureDrop: z.array(name).length(2).optional(),
  heat: name.optional(),
})
  .superRefine(exactlyOne('force', 'pressureDrop', 'heat'))
  .superRefine(({ force, component }, context) => {
    if ((force === undefined) === (component === undefined)) return;
    const message = component ? 'This has no effect without "force". Remove it.' : 'A force needs one: x, y or z.';
    context.addIssue({ code: 'custom', path: ['component'], message });
  });

export const adaptSchema = (values: Values) =>
  section({
    estimator: z.string().optional(),
    goal: goalSchema.optional(),
    tolerance: values.positive().optional(),
    maxUnknowns: count.default(200_000),
    marking: z.enum(['doerfler', 'maximum']).default('doerfler'),
    fraction: values.positive().pipe(z.number().max(1)).default(0.5),
    bisections: count.max(6).default(DEFAULT_BISECTIONS),
    minSize: values.positive('length').optional(),
  });

export type Adapt = z.output<ReturnType<typeof adaptSchema>>;
