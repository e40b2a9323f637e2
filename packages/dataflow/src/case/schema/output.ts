import { z } from 'zod';
import { count, name, section, type Values } from './values.js';

export const outputSchema = (values: Values) =>
  section({
    every: count.optional().describe('Fields every so many steps. They are always written at the end.'),
    checkpointEvery: count
      .optional()
      .describe('A checkpoint every so many steps. By default there is one about every 10 seconds.'),
    forces: z
      .array(name)
      .default([])
      .describe("Boundaries, by name, number or glob, on which the fluid's force is written"),
    probes: z.record(z.string(), values.point()).default({}).describe('Points at which all fields are written'),
    planes: z
      .record(
        z.string(),
        section({
          point: values.point().describe('Of several pieces of the cut, the one nearest to this point counts.'),
          normal: z.array(values.number()).describe('The direction in which the flow is positive'),
        }),
      )
      .default({})
      .describe('Cuts on which the flow and the mean pressure are written'),
    ffr: z
      .record(
        z.string(),
        section({
          proximal: name.describe('A plane, a probe or an open boundary before the narrowing'),
          distal: name.describe('One beyond it'),
        }),
      )
      .default({})
      .describe('Fractional flow reserves: the mean distal pressure over the mean proximal one'),
  });
