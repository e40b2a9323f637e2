import type { BoundaryData } from '@oseen/models';
import { inflows } from '../../blood/inlets.js';
import { outletsStage } from '../../blood/outlets.js';
import { stage } from '../../graph/stage.js';
import { givenVelocities } from './given-velocities.js';
import { wallsStage } from './walls.js';

/** The given velocities and the outlets' models of a finite element flow. */
export const boundaryDataStage = stage<BoundaryData>('boundary values', (context) => ({
  // Walls come last, so that they hold where they meet a lid.
  velocities: [...givenVelocities(context), ...inflows(context), context.use(wallsStage).noSlip],
  outlets: context.use(outletsStage).circuits,
}));
