import { z } from 'zod';
import type { Dimension } from '../units.js';
import { count, section, type Values } from './values.js';

const column = z.union([count, z.string().min(1)]).optional();

const waveformFileSchema = (values: Values, dimension: Dimension) =>
  section({
    file: z.string().min(1).describe('A table of one period, relative to the case'),
    unit: values.unit(dimension).optional().describe("Of the values. By default the header's, or else the case's."),
    timeUnit: values.unit('time').optional().describe("Of the times. By default the header's, or else the case's."),
    column: column.describe("The values' header, or their place counted from 1. By default the only other column."),
    timeColumn: column.describe(
      'The same for the times. By default the column that is named like a time, or else the first.',
    ),
    decimal: z.enum(['.', ',']).optional().describe('The decimal mark, where the numbers do not show it'),
    sign: z
      .literal([1, -1])
      .optional()
      .describe(
        'Multiplies the values. By default 1, but -1 for a `.flow` file of flow or velocity whose mean is negative.',
      ),
    mean: values.number(dimension).optional().describe('Scales the values to this mean'),
    period: values.positive('time').optional().describe('Stretches time to this period'),
    interpolation: z
      .enum(['linear', 'fourier'])
      .default('linear')
      .describe('`fourier` passes through evenly spaced samples.'),
    modes: count
      .optional()
      .describe(
        "Fourier modes, with the mean: at most 257. By default the header's, or else all that the samples determine.",
      ),
  })
    .refine(({ modes, interpolation }) => !modes || interpolation === 'fourier', {
      path: ['modes'],
      message: 'This has no effect unless the interpolation is fourier.',
    })
    .refine(({ sign, mean }) => !sign || mean === undefined, {
      path: ['sign'],
      message: 'This has no effect beside "mean", which sets the sign too.',
    })
    .meta({ title: 'waveform file' });

export type WaveformFile = z.output<ReturnType<typeof waveformFileSchema>>;

/** A number, a formula of t, or a periodic waveform from a file. */
export const signalSchema = (values: Values, dimension: Dimension) =>
  z.union([values.formula(['t'], dimension), waveformFileSchema(values, dimension)]);
