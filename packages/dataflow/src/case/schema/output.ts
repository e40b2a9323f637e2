import { z } from 'zod';
import { count, name, section, type Values } from './values.js';

export const outputSchema = (values: Values) =>
  section({
    every: count.optional(),
    checkpointEvery: count.optional(),
    forces: z.array(name).default([]),
    probes: z.record(z.string(), values.point()).default({}),
  });
