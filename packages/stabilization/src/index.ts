export { backflow, type Backflow } from './backflow.js';
export { residualBased, residualBasedParameters, type ResidualBased } from './residual-based.js';
export { DEFAULT_SUPG_STRENGTH, supg, supgParameter, type Streamlines } from './supg.js';
export { gradDiv, type GradDiv } from './grad-div.js';
export { divergenceDiffusion } from './divergence-diffusion.js';

export { DEFAULT_EDGE_RESIDUAL_FACTOR, edgeResidual, edgeResidualParameters } from './edge-residual.js';
export type { EdgeResidual, EdgeResidualScales } from './edge-residual.js';
export { inverseEstimate } from './inverse-estimate.js';
export { pressureProjection } from './pressure-projection.js';
export { usfem, USFEM_FORMULAS, usfemParameters, type Usfem, type UsfemScales } from './usfem.js';
export type { EnrichmentScales } from './enrichment.js';
export { fineScaleVelocity, multiscale, MULTISCALE_VARIANTS, multiscaleParameter } from './multiscale.js';
export type { Multiscale, MultiscaleFields } from './multiscale.js';
export {
  DEFAULT_PROJECTION_FACTOR,
  meshGrading,
  pressureGradientProjection,
  skewSymmetry,
} from './pressure-gradient-projection.js';
export type { PressureGradientProjection } from './pressure-gradient-projection.js';

export { cellResidualSquares, facetResidualSquares } from './least-squares.js';
export { pressureFluctuation } from './pressure-fluctuation.js';
export { flowLeastSquares, scalarLeastSquares, type LeastSquares } from './streamline-least-squares.js';
