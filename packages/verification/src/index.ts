export { studies } from './studies/index.js';
export { runStudy, type Check, type Finding, type Study, type StudySize } from './study.js';

export { flowErrors, forceFor, polynomialVortex, sineVortex, slantedWaves, unitSquare } from './manufactured.js';
export type { Coefficients, FlowErrors, ManufacturedFlow } from './manufactured.js';
export { solveManufactured, type ManufacturedProblem, type ManufacturedSolution } from './solve-manufactured.js';
