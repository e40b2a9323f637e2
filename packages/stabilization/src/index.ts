export { backflow, type Backflow } from './backflow.js';
export { residualBased, residualBasedParameters, type ResidualBased } from './residual-based.js';
export { DEFAULT_SUPG_STRENGTH, supg, supgParameter, type Streamlines } from './supg.js';
export { gradDiv, type GradDiv } from './grad-div.js';
export { divergenceDiffusion } from './divergence-diffusion.js';
