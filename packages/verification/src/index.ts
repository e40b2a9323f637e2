// Studies
export { studies } from './studies/index.js';
export { runStudy, type Check, type Finding, type Study, type StudySize } from './study.js';

// Exact solutions, to try a method of your own on
export { flowErrors, forceFor, polynomialVortex, sineVortex, slantedWaves, unitSquare } from './exact/manufactured.js';
export type { FlowCoefficients, FlowErrors, ManufacturedFlow } from './exact/manufactured.js';
export { solveManufactured } from './harness/solve-manufactured.js';
export type { ManufacturedProblem, ManufacturedSolution } from './harness/solve-manufactured.js';
