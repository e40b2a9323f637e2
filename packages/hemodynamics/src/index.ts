export { HemodynamicsError } from './hemodynamics-error.js';

export type { CapOptions } from './inflow/cap.js';
export { inflow, inletProfile, type ProfileOptions } from './inflow/inflow.js';
