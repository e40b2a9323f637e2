export { hasShared, sharedPath } from './shared-folder.js';
export { observedOrders, randomVector, seededRandom, maxDifference } from './numbers.js';
export { gridMatrix, relativeResidual } from './stencils.js';
