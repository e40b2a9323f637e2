// Any sparse system, with a method that suits it
export { SPARSE_METHODS, SPARSE_PRECONDITIONERS } from './solve/recipes.js';
export type { SparseMethod, SparsePreconditioner } from './solve/recipes.js';
export { solveSparse, SparseSolver } from './solve/solve-sparse.js';
export type { FailureCause, SparseAttempt, SparseSolution, SparseSolveOptions } from './solve/solve-sparse.js';
export type { SparseMethodChoice } from './solve/strategy.js';

// Diagonal scaling and incomplete factorisations
export { incompleteCholesky, type IncompleteCholesky, type IncompleteCholeskyOptions } from './incomplete/cholesky.js';
export { ilu0, type Ilu0, type Ilu0Options } from './incomplete/ilu0.js';
export { ilu2, type Ilu2, type Ilu2Options } from './incomplete/ilu2.js';
export { jacobi } from './jacobi.js';

// Multigrid
export { algebraicMultigrid, type AlgebraicMultigridOptions } from './multigrid/algebraic.js';
export { multigrid, type CycleOptions, type MultigridLevel, type Smoother } from './multigrid/cycle.js';
export { geometricMultigrid } from './multigrid/geometric.js';
export type { Multigrid, MultigridOptions } from './multigrid/hierarchy.js';

// Saddle points
export { blockDiagonal } from './saddle-point/block-diagonal.js';
export { blockTriangular, type SaddlePointParts } from './saddle-point/block-triangular.js';
export { interfaceSchur, type InterfaceSchur, type TwoFluidMatrices } from './saddle-point/interface-schur.js';
export { saddlePointIntervals, type BlockSpectra, type Interval } from './saddle-point/intervals.js';
export { lumpedInverse, removeMean } from './saddle-point/pressure-mass.js';
export { flowingRegions, liftPressure } from './saddle-point/slow-modes.js';
export { inexactUzawa, schurComplement, type UzawaOptions, type UzawaParts } from './saddle-point/uzawa.js';
export { woodbury } from './saddle-point/woodbury.js';

// Subdomains
export { schwarz, type Schwarz, type SchwarzOptions } from './schwarz/schwarz.js';
export { bdd, neumannNeumann, type BddOptions } from './substructuring/bdd.js';
export { bddc, type BddcOptions } from './substructuring/bddc.js';
export { bilinearHats, edgeVectors, type EdgeProfile, type InterfaceChain } from './substructuring/coarse-functions.js';
export type { InterfaceProblem, Substructuring } from './substructuring/substructuring.js';
export type { DecomposedSystem, Subdomain, SubstructuringOptions } from './substructuring/system.js';

// A quadtree behind any plane mesh
export { fastPoisson } from './structuring/fast-poisson.js';
export { structuring } from './structuring/structuring.js';
export type { FictitiousSpace, Structuring, StructuringOptions } from './structuring/structuring.js';

// When to keep, refresh or rebuild one
export { ManagedPreconditioner, type Candidate, type ManagedSolve, type Preparation } from './reuse/managed.js';
export { automaticReuse, fixedInterval } from './reuse/policy.js';
export type { ReuseCosts, ReuseDecision, ReusePolicy } from './reuse/policy.js';
