import { FILL_RANGES } from '@oseen/meshing/internal';
import { section, type Values } from './values.js';

/** Keys of `mesh.pipe`. */
export const pipeShapeKeys = (values: Values) => {
  const stretch = {
    center: values.number('length').optional().describe('Along the axis, by default in the middle'),
    length: values.positive('length').optional().describe('By default two diameters'),
  };
  return {
    stenosis: section({
      severity: values.nonNegative().describe('The share of the diameter that is lost at the throat, up to 0.95'),
      ...stretch,
    })
      .optional()
      .describe('A narrowing, in the shape of one period of a cosine'),
    aneurysm: section({
      dilation: values.positive().describe('The greatest diameter over the normal one, up to 5'),
      ...stretch,
    })
      .optional()
      .describe('A fusiform widening, of the same shape'),
    bend: section({
      radius: values.positive('length').describe('Of the arc'),
      angle: values.nonNegative().describe('In degrees, up to 180'),
      start: values.number('length').optional().describe('Along the axis. By default the arc lies in the middle.'),
    })
      .optional()
      .describe('An arc of the axis, towards x'),
  };
};

export const bifurcationSchema = (values: Values) => {
  const length = values.positive('length');
  const branch = section({
    radius: length.optional().describe("By default 0.79 of the parent's, by Murray's law"),
    length: length.optional().describe("By default the parent's"),
    angle: values.nonNegative().optional().describe("From the parent's axis in degrees, by default 35"),
  });
  return section({
    radius: length.describe('Of the parent, which runs along z from the origin'),
    length: length.optional().describe('From the inlet to the junction, by default four diameters'),
    outlet1: branch.optional().describe('The branch towards +x'),
    outlet2: branch.optional().describe('The branch towards -x'),
    aneurysm: section({
      radius: length.describe('Of the sac'),
      offset: length
        .optional()
        .describe('From the junction to its centre, which by default lies half a radius past the apex'),
    })
      .optional()
      .describe('A round sac between the branches'),
  });
};

/** Keys of `mesh` that say how a surface is filled. */
export const fillingKeys = (values: Values) => {
  const between = (least: number, most: number) =>
    values.number(undefined, { minimum: least, maximum: most }).optional();
  return {
    size: values.positive('length').optional().describe('For a surface: the edge length to aim for'),
    perRadius: between(...FILL_RANGES.perRadius).describe(
      'For a surface: edges to the local radius. With `size`, the finer of the two holds.',
    ),
    wallGrading: between(...FILL_RANGES.wallGrading).describe(
      'For a surface: edges at the wall and the caps are this many times shorter, and grow by 40% a layer.',
    ),
    extensions: between(...FILL_RANGES.extensions).describe(
      "For a surface: a straight tube of this many diameters at each end, square to its cap and of the cap's section",
    ),
  };
};

export const FILLING_KEYS = ['size', 'perRadius', 'wallGrading', 'extensions'] as const;
