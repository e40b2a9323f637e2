// For jobs of `onRanks`, which are bundled, and so import no more than they need.
export { randomVector } from './numbers.js';
export { spreadMatrix } from './spread-matrix.js';
export { gridMatrix } from './stencils.js';
