import { z } from 'zod';
import { outletKeys } from './outlets.js';
import { signalSchema } from './signal.js';
import { scalarKeys } from './transport.js';
import { exactlyOne, section, type Values } from './values.js';

export const boundarySchema = (values: Values) => {
  const keysByType = new Map<string, string[]>();
  const hint = (key: string): string => {
    const owners = [...keysByType].filter(([, keys]) => keys.includes(key)).map(([type]) => type);
    return owners.length ? `This has no effect on this type of boundary; it belongs to ${owners.join(' and ')}.` : '';
  };
  const scalars = scalarKeys(values);
  const boundary = <Type extends string, Shape extends z.ZodRawShape>(type: Type, shape: Shape) => {
    keysByType.set(type, Object.keys(shape));
    return section({ type: z.literal(type), ...shape, ...scalars }, hint);
  };
  const open = { backflow: values.nonNegative().default(0.5) };
  const outlets = outletKeys(values);

  return z.discriminatedUnion('type', [
    boundary('wall', {}),
    boundary('slip', {}),
    boundary('symmetry', {}),
    boundary('periodic', {}),
    boundary('velocity', { value: z.array(values.formula(['x', 'y', 'z', 't'], 'velocity')) }),
    boundary('inflow', {
      flow: signalSchema(values, 'flow').optional(),
      meanVelocity: signalSchema(values, 'velocity').optional(),
      profile: z.enum(['developed', 'parabolic', 'plug', 'womersley']).default('developed'),
    }).superRefine(exactlyOne('flow', 'meanVelocity')),
    boundary('outflow', { pressure: signalSchema(values, 'pressure').default(0), ...open }),
    boundary('pressure', { pressure: signalSchema(values, 'pressure'), ...open }),
    boundary('resistance', { ...outlets.resistance, ...open }),
    boundary('rcr', { ...outlets.rcr, ...open }),
    boundary('coronary', { ...outlets.coronary, ...open }),
  ]);
};

export type Condition = z.output<ReturnType<typeof boundarySchema>>;
