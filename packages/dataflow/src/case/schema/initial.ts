import { z } from 'zod';
import { section, type Values } from './values.js';

export const initialSchema = (values: Values) =>
  section({
    velocity: z.array(values.formula(['x', 'y', 'z'], 'velocity')).optional(),
    temperature: values.formula(['x', 'y', 'z'], 'temperature').optional(),
    concentration: values.formula(['x', 'y', 'z']).optional(),
  });
