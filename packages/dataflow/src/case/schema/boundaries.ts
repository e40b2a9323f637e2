import { z } from 'zod';
import { outletKeys } from './outlets.js';
import { signalSchema } from './signal.js';
import { scalarKeys } from './transport.js';
import { exactlyOne, section, type Values } from './values.js';

const PRESSURE = 'The pressure outside. Where fluid enters, the default `backflow` makes it the total pressure.';

export const boundarySchema = (values: Values) => {
  const keysByType = new Map<string, string[]>();
  const hint = (key: string): string => {
    const owners = [...keysByType].filter(([, keys]) => keys.includes(key)).map(([type]) => type);
    return owners.length ? `This has no effect on this type of boundary; it belongs to ${owners.join(' and ')}.` : '';
  };
  const scalars = scalarKeys(values);
  const boundary = <Type extends string, Shape extends z.ZodRawShape>(type: Type, meaning: string, shape: Shape) => {
    keysByType.set(type, Object.keys(shape));
    return section({ type: z.literal(type).describe(meaning), ...shape, ...scalars }, hint);
  };
  const open = {
    backflow: values
      .nonNegative()
      .default(0.5)
      .describe('Holds back fluid that enters. From 0.5 up, it removes all the energy that this brings.'),
  };
  const outlets = outletKeys(values);

  return z.discriminatedUnion('type', [
    boundary('wall', 'No slip. It holds where it meets another boundary.', {}),
    boundary('slip', 'No flow through it, and no tangential stress', {}),
    boundary('symmetry', 'A plane of symmetry: as `slip`, and nothing diffuses through it', {}),
    boundary('periodic', 'All fields repeat on the periodic boundary that has its size and the opposite normal', {}),
    boundary('velocity', 'A given velocity', {
      value: z.array(values.formula(['x', 'y', 'z', 't'], 'velocity')).describe('One for each component'),
    }),
    boundary('inflow', 'A given `flow` or `meanVelocity`, in a chosen profile', {
      flow: signalSchema(values, 'flow').optional().describe('Positive inwards. In 2D it is per unit of depth.'),
      meanVelocity: signalSchema(values, 'velocity')
        .optional()
        .describe('In the place of `flow`: the flow over the area'),
      profile: z
        .enum(['developed', 'parabolic', 'plug', 'womersley'])
        .default('developed')
        .describe("`developed` is steady flow in a duct of the cap's own section. `womersley` needs a period."),
    }).superRefine(exactlyOne('flow', 'meanVelocity')),
    boundary('outflow', 'An open boundary: μ ∂u/∂n − p n = −`pressure` n + `backflow` ρ min(u·n, 0) u', {
      pressure: signalSchema(values, 'pressure').default(0).describe(PRESSURE),
      ...open,
    }),
    boundary('pressure', 'As `outflow`, with a `pressure` that must be given. It can drive the flow.', {
      pressure: signalSchema(values, 'pressure').describe(PRESSURE),
      ...open,
    }),
    boundary('resistance', 'An outflow whose pressure is `distalPressure` + `resistance` times its flow', {
      ...outlets.resistance,
      ...open,
    }),
    boundary('rcr', 'An outflow into a Windkessel of three elements. Without its values, `tuning` finds them.', {
      ...outlets.rcr,
      ...open,
    }),
    boundary('coronary', 'An outflow into a coronary bed, which the heart squeezes', { ...outlets.coronary, ...open }),
  ]);
};

export type Condition = z.output<ReturnType<typeof boundarySchema>>;
