export { ilu0, type Ilu0, type Ilu0Options } from './incomplete/ilu0.js';
export { jacobi } from './jacobi.js';

export { ManagedPreconditioner, type Candidate, type ManagedSolve, type Preparation } from './reuse/managed.js';
export { automaticReuse, fixedInterval, type Costs, type Decision, type ReusePolicy } from './reuse/policy.js';
