import { z } from 'zod';
import { DEFAULT_METHOD, METHODS } from '../../methods/table.js';
import type { FiniteElementOptions } from './numerics.js';
import { section, type Values } from './values.js';

/** A method with its options. The default one, finite elements, goes without its name. */
export interface Discretization extends FiniteElementOptions {
  method?: string;
  [option: string]: unknown;
}

type Written = Record<string, unknown>;

const isSection = (value: unknown): value is Written => typeof value === 'object' && !!value && !Array.isArray(value);

export function discretizationSchema(values: Values): z.ZodType<Discretization, Written> {
  const methods = Object.entries(METHODS).map(([name, method]) => ({ name, method, keys: method.options(values) }));
  const hint = (title: string, key: string): string => {
    const owners = methods.filter(({ keys }) => Object.hasOwn(keys, key)).map(({ name }) => name);
    return owners.length ? `This has no effect with ${title}: it belongs to the method ${owners.join(' or ')}.` : '';
  };
  const [first, ...rest] = methods.map(({ name, method, keys }) =>
    section({ method: z.literal(name).describe(method.description), ...keys }, (key) =>
      hint(method.title, key),
    ).transform(({ method: chosen, ...given }, context) => ({
      ...(chosen !== DEFAULT_METHOD && { method: chosen }),
      ...(method.complete?.(given, (key, message) => context.addIssue({ code: 'custom', path: [key], message })) ??
        given),
    })),
  );
  return z.preprocess(
    (given: Written) => (isSection(given) && given.method === undefined ? { ...given, method: DEFAULT_METHOD } : given),
    z.discriminatedUnion('method', [first, ...rest]),
  );
}
