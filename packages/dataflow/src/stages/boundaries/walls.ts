import { facetNodes } from '@oseen/fem';
import { noSlip } from '@oseen/models';
import { stage } from '../../graph/stage.js';
import { boundariesWith, joinFacets } from './boundaries.js';
import { spacesStage } from '../equations/discretization.js';

export const wallsStage = stage('walls', (context) => {
  const { velocity } = context.use(spacesStage);
  const facets = joinFacets(boundariesWith(context, ({ type }) => type === 'wall'));
  return { facets, nodes: facetNodes(velocity, facets), noSlip: noSlip(velocity, facets) };
});
