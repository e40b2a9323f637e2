import { z } from 'zod';
import { count, name, section, type Values } from './values.js';

export const outputSchema = (values: Values) =>
  section({
    every: count.optional(),
    checkpointEvery: count.optional(),
    forces: z.array(name).default([]),
    probes: z.record(z.string(), values.point()).default({}),
    planes: z.record(z.string(), section({ point: values.point(), normal: z.array(values.number()) })).default({}),
    ffr: z.record(z.string(), section({ proximal: name, distal: name })).default({}),
  });
