export { ilu0, type Ilu0, type Ilu0Options } from './incomplete/ilu0.js';
export { ilu2, type Ilu2, type Ilu2Options } from './incomplete/ilu2.js';
export { jacobi } from './jacobi.js';
export { algebraicMultigrid, type AlgebraicMultigridOptions } from './multigrid/algebraic.js';
export { multigrid, type CycleOptions, type Level, type Smoother } from './multigrid/cycle.js';
export { geometricMultigrid } from './multigrid/geometric.js';
export type { Multigrid, MultigridOptions } from './multigrid/hierarchy.js';

export { ManagedPreconditioner, type Candidate, type ManagedSolve, type Preparation } from './reuse/managed.js';
export { automaticReuse, fixedInterval, type Costs, type Decision, type ReusePolicy } from './reuse/policy.js';

export { blockTriangular, type SaddlePointParts } from './saddle-point/block-triangular.js';
export { woodbury } from './saddle-point/woodbury.js';

export { schwarz, type Schwarz, type SchwarzOptions } from './schwarz/schwarz.js';

export { incompleteCholesky, type IncompleteCholesky, type IncompleteCholeskyOptions } from './incomplete/cholesky.js';
export { blockDiagonal } from './saddle-point/block-diagonal.js';
export { interfaceSchur, type InterfaceSchur, type TwoFluidMatrices } from './saddle-point/interface-schur.js';
export { saddlePointIntervals, type BlockSpectra, type Interval } from './saddle-point/intervals.js';
export { lumped, removeMean } from './saddle-point/pressure-mass.js';
export { flowingRegions, liftPressure } from './saddle-point/slow-modes.js';
export { inexactUzawa, schurComplement, type UzawaOptions, type UzawaParts } from './saddle-point/uzawa.js';

export { SPARSE_METHODS, SPARSE_PRECONDITIONERS } from './solve/recipes.js';
export { solveSparse, SparseSolver } from './solve/solve-sparse.js';
export type { FailureCause, SparseAttempt, SparseSolution, SparseSolveOptions } from './solve/solve-sparse.js';
export { bdd, neumannNeumann, type BddOptions } from './substructuring/bdd.js';
export { bddc, type BddcOptions } from './substructuring/bddc.js';
export { bilinearHats, edgeVectors, type EdgeProfile, type InterfaceChain } from './substructuring/coarse-functions.js';
export type { InterfaceProblem, Substructuring } from './substructuring/substructuring.js';
export type { DecomposedSystem, Subdomain, SubstructuringOptions } from './substructuring/system.js';
export { fastPoisson } from './structuring/fast-poisson.js';
export {
  structuring,
  type FictitiousSpace,
  type Structuring,
  type StructuringOptions,
} from './structuring/structuring.js';
