import { z } from 'zod';
import { count, exactlyOne, name, section, type Values } from './values.js';

export const DEFAULT_BISECTIONS = 2;

const goalSchema = section({
  force: name.optional().describe('The force on this boundary. Names in a goal may be globs.'),
  component: z.enum(['x', 'y', 'z']).optional().describe('Which part of that force'),
  pressureDrop: z
    .array(name)
    .length(2)
    .optional()
    .describe('The mean pressure on the first boundary less that on the second'),
  heat: name.optional().describe('The heat that flows through this boundary'),
})
  .superRefine(exactlyOne('force', 'pressureDrop', 'heat'))
  .superRefine(({ force, component }, context) => {
    if ((force === undefined) === (component === undefined)) return;
    const message = component ? 'This has no effect without "force". Remove it.' : 'A force needs one: x, y or z.';
    context.addIssue({ code: 'custom', path: ['component'], message });
  });

export const adaptSchema = (values: Values) =>
  section({
    estimator: z
      .string()
      .optional()
      .describe(
        "`residual`, `goal`, `hierarchical`, `edge-residual`, or a method's own. By default `goal` beside a goal, and else `residual`.",
      ),
    goal: goalSchema
      .optional()
      .describe('One output whose error is to be small: a `force`, a `pressureDrop` or a `heat`'),
    tolerance: values
      .positive()
      .optional()
      .describe(
        "For the error, relative to the solution's norm or the goal's value. Without it, the run refines up to its limit.",
      ),
    maxUnknowns: count
      .default(200_000)
      .describe('No finer mesh is solved on. The first always is, so 1 gives an estimate without refining.'),
    marking: z
      .enum(['doerfler', 'maximum'])
      .default('doerfler')
      .describe(
        '`doerfler` marks the fewest cells that hold `fraction` of the squared estimate, and `maximum` those whose indicator is `fraction` of the largest or more.',
      ),
    fraction: values
      .number(undefined, { exclusiveMinimum: 0, maximum: 1 })
      .default(0.5)
      .describe('The share that `marking` goes by'),
    bisections: count
      .max(6)
      .default(DEFAULT_BISECTIONS)
      .describe('How often a marked cell is bisected for the next level'),
    minSize: values
      .positive('length')
      .optional()
      .describe(
        "A cell is not marked once it is as small as a right-angled one with legs of this length. By default 1e-9 of the mesh's extent.",
      ),
  });

export type Adapt = z.output<ReturnType<typeof adaptSchema>>;
