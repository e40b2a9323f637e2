export { estimateFrom, relativeError, type Estimate, type Squares } from './estimate.js';
export { doerflerMarking, maximumMarking, type Marking } from './marking.js';
export { residualEstimate, ResidualEstimator, type Residual } from './residual.js';
