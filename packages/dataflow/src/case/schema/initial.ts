import { z } from 'zod';
import { section, type Values } from './values.js';

export const initialSchema = (values: Values) =>
  section({
    velocity: z
      .array(values.formula(['x', 'y', 'z'], 'velocity'))
      .optional()
      .describe('One for each component. By default the fluid is at rest.'),
    temperature: values.formula(['x', 'y', 'z'], 'temperature').optional().describe('By default `heat.reference`'),
    concentration: values.formula(['x', 'y', 'z']).optional().describe('By default 0'),
  });
