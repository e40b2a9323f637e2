import { BOX_PATTERNS } from '@oseen/geometry';
import { z } from 'zod';
import { curvedSchema, extrudeSchema, outlineSchema } from './outline.js';
import { count, exactlyOne, section, type Values } from './values.js';
import { bifurcationSchema, FILLING_KEYS, fillingKeys, pipeShapeKeys } from './vessels.js';

export const meshSchema = (values: Values) =>
  section({
    file: z.string().min(1).optional(),
    faces: z.record(z.string().min(1), section({ file: z.string().min(1) })).optional(),
    unit: values.unit('length').optional(),
    box: section({
      size: z.array(values.positive('length')).min(2).max(3),
      cells: z.array(count),
      origin: values.point().optional(),
      grading: z.array(values.positive()).optional(),
      pattern: z.enum(BOX_PATTERNS).optional(),
    }).optional(),
    pipe: section({
      length: values.positive('length').optional(),
      radius: z.union([
        values.formula(['z'], 'length'),
        z.array(z.tuple([values.number('length'), values.positive('length')])),
      ]),
      around: count,
      along: z.union([count, z.array(values.number('length'))]),
      wallGrading: values.positive().optional(),
      ...pipeShapeKeys(values),
    }).optional(),
    bifurcation: bifurcationSchema(values).optional(),
    ...fillingKeys(values),
    outline: outlineSchema(values).optional(),
    extrude: extrudeSchema(values).optional(),
    curved: curvedSchema(values).optional(),
    split: z.enum(['barycentric', 'quadrilaterals']).optional(),
    refine: z.int().nonnegative().default(0),
  })
    .superRefine(exactlyOne('file', 'box', 'pipe', 'bifurcation', 'outline'))
    .superRefine((mesh, context) => {
      const idle = mesh.file || mesh.bifurcation ? undefined : FILLING_KEYS.find((key) => mesh[key] !== undefined);
      const message = 'This has no effect without a surface to fill: a "file" or a "bifurcation".';
      if (idle) context.addIssue({ code: 'custom', path: [idle], message });
    })
    .refine(({ file, faces }) => !faces || file, {
      path: ['faces'],
      message: 'This has no effect without "file", the mesh or the surface that the faces lie on.',
    })
    .refine(({ file, unit }) => !unit || file, {
      path: ['unit'],
      message: 'This has no effect without "file". Give each length its unit instead, as in 5 mm.',
    });
