// Convection
export { backflow, type BackflowOptions } from './backflow.js';
export { divergenceDiffusion } from './divergence-diffusion.js';
export { gradDiv, type GradDivOptions } from './grad-div.js';
export { skewSymmetry } from './skew-symmetry.js';
export { flowLeastSquares, scalarLeastSquares } from './streamline-least-squares.js';
export type { FlowLeastSquaresOptions, LeastSquaresOptions } from './streamline-least-squares.js';
export { supg, supgParameter, type SupgOptions } from './supg.js';

// Pressure, or all of a flow
export { edgeResidual, edgeResidualParameters } from './edge-residual.js';
export type { EdgeResidualOptions, EdgeResidualScales } from './edge-residual.js';
export type { MultiscaleScales } from './enrichment.js';
export { inverseEstimate } from './inverse-estimate.js';
export { fineScaleVelocity, multiscale, MULTISCALE_VARIANTS, multiscaleParameter } from './multiscale.js';
export type { MultiscaleFields, MultiscaleOptions } from './multiscale.js';
export { pressureFluctuation } from './pressure-fluctuation.js';
export { meshGrading, pressureGradientProjection } from './pressure-gradient-projection.js';
export type { PressureGradientProjectionOptions } from './pressure-gradient-projection.js';
export { pressureProjection } from './pressure-projection.js';
export { residualBased, residualBasedParameters, type ResidualBasedOptions } from './residual-based.js';
export { usfem, USFEM_VARIANTS, usfemParameters, type UsfemOptions, type UsfemScales } from './usfem.js';
