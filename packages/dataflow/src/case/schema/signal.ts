import { z } from 'zod';
import type { Dimension } from '../units.js';
import { count, section, type Values } from './values.js';

const column = z.union([count, z.string().min(1)]).optional();

const waveformFileSchema = (values: Values, dimension: Dimension) =>
  section({
    file: z.string().min(1),
    unit: values.unit(dimension).optional(),
    timeUnit: values.unit('time').optional(),
    column,
    timeColumn: column,
    decimal: z.enum(['.', ',']).optional(),
    sign: z.literal([1, -1]).optional(),
    mean: values.number(dimension).optional(),
    period: values.positive('time').optional(),
    interpolation: z.enum(['linear', 'fourier']).default('linear'),
    modes: count.optional(),
  })
    .refine(({ modes, interpolation }) => !modes || interpolation === 'fourier', {
      path: ['modes'],
      message: 'This has no effect unless the interpolation is fourier.',
    })
    .refine(({ sign, mean }) => !sign || mean === undefined, {
      path: ['sign'],
      message: 'This has no effect beside "mean", which sets the sign too.',
    });

export type WaveformFile = z.output<ReturnType<typeof waveformFileSchema>>;

/** A number, a formula of t, or a periodic waveform from a file. */
export const signalSchema = (values: Values, dimension: Dimension) =>
  z.union([values.formula(['t'], dimension), waveformFileSchema(values, dimension)]);
