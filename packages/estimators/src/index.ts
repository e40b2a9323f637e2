export { dualWeightedEstimate, type DualField } from './dual-weighted.js';
export { estimateFrom, relativeError, type Estimate, type Squares } from './estimate.js';
export { bubbleSquares, type EnergyNorm, type StrongResidual } from './hierarchical.js';
export { doerflerMarking, maximumMarking, type Marking } from './marking.js';
export { residualEstimate, ResidualEstimator, type Residual } from './residual.js';
