// For Oseen's other packages. Nothing here is promised: it may change in any release.
export { DEFAULT_EDGE_RESIDUAL_FACTOR } from './edge-residual.js';
export { cellResidualSquares, facetResidualSquares } from './residual-squares.js';
export { DEFAULT_PROJECTION_FACTOR } from './pressure-gradient-projection.js';
export { DEFAULT_SUPG_STRENGTH } from './supg.js';
