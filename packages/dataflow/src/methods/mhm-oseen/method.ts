import { z } from 'zod';
import type { Method } from '../method.js';
import { cannotUse, needs } from '../scope.js';
import { STEADY_FLOW_KEYS } from '../steady/data.js';
import { fieldObservers } from '../steady/observers.js';
import { mhmEstimator, mhmStage, type MultiscaleOptions } from './model.js';

export const mhmMethod: Method<MultiscaleOptions> = {
  title: 'the multiscale hybrid-mixed method',
  description: 'The Oseen equations in 2D, by the multiscale hybrid-mixed method',
  options: (values) => ({
    wind: z
      .array(values.formula(['x', 'y'], 'velocity'))
      .length(2)
      .optional()
      .describe('What carries the momentum. Without `fluid.darcy` it is needed, and may vanish on no whole cell.'),
    degree: z.int().min(1).max(4).default(3).describe('k, of the velocity and the pressure in the submeshes'),
    faceDegree: z
      .int()
      .min(0)
      .max(2)
      .default(1)
      .describe('l, of the multipliers, below k. The error is of order l + 1.'),
    depth: z
      .int()
      .min(0)
      .max(6)
      .default(0)
      .describe('How often each cell is split in four. A large depth approaches the one-level method.'),
    halvings: z.int().min(0).max(5).default(0).describe('How often each face is halved'),
    maxDepth: z
      .int()
      .min(1)
      .max(6)
      .optional()
      .describe('How far `adapt` may split a cell, by default 5. The cost grows fourfold with each level.'),
    dataPieces: z
      .int()
      .min(1)
      .max(32)
      .default(1)
      .describe(
        'The force and the boundary values are integrated on this many pieces along an edge. Raise it for thin layers in them.',
      ),
  }),
  complete(given, refuse) {
    if (given.faceDegree >= given.degree) refuse('faceDegree', `This must be below the degree, ${given.degree}.`);
    return given;
  },
  scope: {
    keys: [...STEADY_FLOW_KEYS, 'fluid.darcy'],
    boundaries: ['wall', 'velocity', 'inflow', 'outflow', 'pressure'],
    shapes: ['triangle'],
  },
  *problems({ mesh, fluid, adapt, discretization: { wind, maxDepth } }) {
    if (mesh.curved) yield cannotUse(this, ['mesh', 'curved']);
    if (!fluid.darcy && !(Array.isArray(wind) && wind.some((part) => part !== 0)))
      yield needs(
        this,
        ['discretization', 'wind'],
        'a wind or fluid.darcy, without which its local problems are singular',
      );
    if (maxDepth && !adapt)
      yield { path: ['discretization', 'maxDepth'], message: 'This has no effect without "adapt".' };
  },
  model: ({ use }) => use(mhmStage),
  observers: fieldObservers,
  estimators: { 'two-level': (context) => mhmEstimator(context) },
};
