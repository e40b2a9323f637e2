import { FILL_RANGES } from '@oseen/meshing/internal';
import { z } from 'zod';
import { section, type Values } from './values.js';

/** Keys of `mesh.pipe`. */
export const pipeShapeKeys = (values: Values) => {
  const stretch = { center: values.number('length').optional(), length: values.positive('length').optional() };
  return {
    stenosis: section({ severity: values.nonNegative(), ...stretch }).optional(),
    aneurysm: section({ dilation: values.positive(), ...stretch }).optional(),
    bend: section({
      radius: values.positive('length'),
      angle: values.nonNegative(),
      start: values.number('length').optional(),
    }).optional(),
  };
};

export const bifurcationSchema = (values: Values) => {
  const length = values.positive('length');
  const branch = section({
    radius: length.optional(),
    length: length.optional(),
    angle: values.nonNegative().optional(),
  });
  return section({
    radius: length,
    length: length.optional(),
    outlet1: branch.optional(),
    outlet2: branch.optional(),
    aneurysm: section({ radius: length, offset: length.optional() }).optional(),
  });
};

/** Keys of `mesh` that say how a surface is filled. */
export const fillingKeys = (values: Values) => {
  const between = (least: number, most: number) => values.number().pipe(z.number().min(least).max(most)).optional();
  return {
    size: values.positive('length').optional(),
    perRadius: between(...FILL_RANGES.perRadius),
    wallGrading: between(...FILL_RANGES.wallGrading),
    extensions: between(...FILL_RANGES.extensions),
  };
};

export const FILLING_KEYS = ['size', 'perRadius', 'wallGrading', 'extensions'] as const;
