import { z } from 'zod';
import { count, name, section, type Values } from './values.js';

export const outlineSchema = (values: Values) => {
  const point = z.array(values.number('length')).min(2).max(2);
  const piece = section({
    name: name.describe('Of the boundary that it belongs to'),
    from: point
      .optional()
      .describe('Where it starts. This is only checked: a piece starts where the one before it ends.'),
    to: point.describe('Where it ends'),
    center: point.optional().describe('Makes it an arc around this point'),
    clockwise: z.boolean().optional().describe('An arc runs counterclockwise unless this is true.'),
  }).meta({ title: 'piece' });
  const loop = z
    .union([
      z.array(piece),
      section({
        name: name.describe('Of the boundary that it belongs to'),
        center: point.describe('The centre of the circle'),
        radius: values.positive('length').describe('The radius of the circle'),
      }).meta({ title: 'circle' }),
    ])
    .meta({ title: 'loop' });
  return section({
    boundary: loop.describe('The outer loop: a list of pieces, or a circle'),
    holes: z.array(loop).optional().describe('More loops, inside the first'),
    size: values
      .formula(['x', 'y'], 'length')
      .describe('The length of edges to aim for. None is longer than 1.5 times this.'),
    minAngle: values.nonNegative().optional().describe('In degrees: 28 by default, and 30 at most'),
  });
};

export const extrudeSchema = (values: Values) =>
  section({
    length: values.positive('length').describe('From z = 0'),
    cells: count.describe('The number of layers'),
    grading: values.positive().optional().describe('The thickness of the middle layer over that of the end layers'),
  });

export const curvedSchema = (values: Values) =>
  z.record(
    z.string(),
    section({
      center: values.point().describe('The centre, or a point on the axis'),
      radius: values.positive('length').describe('Of the circle, cylinder or sphere'),
      axis: z
        .array(values.number())
        .min(3)
        .max(3)
        .optional()
        .describe('The direction of a cylinder. Without it, a boundary in 3D is a sphere.'),
    }),
  );
