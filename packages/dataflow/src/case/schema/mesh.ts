import { BOX_PATTERNS } from '@oseen/geometry';
import { z } from 'zod';
import { curvedSchema, extrudeSchema, outlineSchema } from './outline.js';
import { count, exactlyOne, section, type Values } from './values.js';
import { bifurcationSchema, FILLING_KEYS, fillingKeys, pipeShapeKeys } from './vessels.js';

export const meshSchema = (values: Values) =>
  section({
    file: z
      .string()
      .min(1)
      .optional()
      .describe('A mesh, a surface to fill, or a folder with a file for each face. The path is relative to the case.'),
    faces: z
      .record(z.string().min(1), section({ file: z.string().min(1).describe("The face's triangles") }))
      .optional()
      .describe('Boundaries of `file`, each from a file of its own'),
    unit: values.unit('length').optional().describe("That of `file`, if it is not the case's"),
    box: section({
      size: z.array(values.positive('length')).min(2).max(3).describe('Along each axis'),
      cells: z.array(count).describe('Along each axis'),
      origin: values.point().optional().describe('Its lowest corner, by default the origin'),
      grading: z.array(values.positive()).optional().describe('On each axis, the middle cell over the end cells'),
      pattern: z
        .enum(BOX_PATTERNS)
        .optional()
        .describe(
          'The cells that each brick of the grid becomes. By default `mirrored`, or `tensor` for elements that need it.',
        ),
    })
      .optional()
      .describe('A rectangle or a brick, with the boundaries `xmin`, `xmax`, `ymin`, ...'),
    pipe: section({
      length: values
        .positive('length')
        .optional()
        .describe('Along the axis, with any bend. A list in `radius` or `along` can give it instead.'),
      radius: z
        .union([
          values.formula(['z'], 'length'),
          z.array(z.tuple([values.number('length'), values.positive('length')])),
        ])
        .describe('In a list of `[z, r]`, two radii at one z make a step.'),
      around: count.describe('The cells around the wall'),
      along: z
        .union([count, z.array(values.number('length'))])
        .describe('The number of layers, or the z of their ends'),
      wallGrading: values
        .positive()
        .optional()
        .describe('How much thinner the cells at the wall are than those at the axis'),
      ...pipeShapeKeys(values),
    })
      .optional()
      .describe('A pipe along z, with the boundaries `inlet`, `outlet` and `wall`'),
    bifurcation: bifurcationSchema(values)
      .optional()
      .describe('A vessel that forks, with `inlet`, `outlet1`, `outlet2` and `wall`. It is filled like a surface.'),
    ...fillingKeys(values),
    outline: outlineSchema(values).optional().describe('A 2D domain of lines and arcs, filled with triangles'),
    extrude: extrudeSchema(values).optional().describe('Sweeps a 2D mesh along z. Its ends are `zmin` and `zmax`.'),
    curved: curvedSchema(values)
      .optional()
      .describe('Puts boundaries, by name or number, onto circles, cylinders or spheres'),
    split: z
      .enum(['barycentric', 'quadrilaterals'])
      .optional()
      .describe(
        '`quadrilaterals` cuts triangles into three, and tetrahedra into four hexahedra, before `refine`. `barycentric` cuts each at its centre, after it.',
      ),
    refine: z.int().nonnegative().default(0).describe('The number of uniform refinements'),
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
