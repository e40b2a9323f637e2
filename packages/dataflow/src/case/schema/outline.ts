import { z } from 'zod';
import { count, name, section, type Values } from './values.js';

export const outlineSchema = (values: Values) => {
  const point = z.array(values.number('length')).min(2).max(2);
  const piece = section({
    name,
    from: point.optional(),
    to: point,
    center: point.optional(),
    clockwise: z.boolean().optional(),
  });
  const loop = z.union([z.array(piece), section({ name, center: point, radius: values.positive('length') })]);
  return section({
    boundary: loop,
    holes: z.array(loop).optional(),
    size: values.formula(['x', 'y'], 'length'),
    minAngle: values.nonNegative().optional(),
  });
};

export const extrudeSchema = (values: Values) =>
  section({ length: values.positive('length'), cells: count, grading: values.positive().optional() });

export const curvedSchema = (values: Values) =>
  z.record(
    z.string(),
    section({
      center: values.point(),
      radius: values.positive('length'),
      axis: z.array(values.number()).min(3).max(3).optional(),
    }),
  );
