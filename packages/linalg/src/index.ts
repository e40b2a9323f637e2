// Operators and vectors
export type { EntryVisitor, Inverse, Matrix, Operator } from './operator.js';
export { axpby, axpy, copy, dot, norm, scale } from './vector.js';

// Sparse matrices
export { fromTriplets, toCsr, type Entries } from './sparse/csr.js';
export { patternOf, SparsityPattern, type Graph } from './sparse/pattern.js';
export { denseBlock, sharedBlock, SparseMatrix, type Block } from './sparse/sparse-matrix.js';
export { sparseAxpy, sparseDot, sparseVector, type SparseVector } from './sparse/sparse-vector.js';

// Matrices made of others
export { addMatrices } from './operators/add-matrices.js';
export { blockMatrix } from './operators/block-matrix.js';
export type { DerivedMatrix } from './operators/derived-matrix.js';
export { diagonalMatrix, diagonalOf } from './operators/diagonal.js';
export { lowRank, type RankOneTerm } from './operators/low-rank.js';
export { sparseProduct } from './operators/sparse-product.js';
export { submatrix } from './operators/submatrix.js';
export { sumOf } from './operators/sum.js';
export { transpose } from './operators/transpose.js';

// Iterative solvers
export { bicgstab } from './krylov/bicgstab.js';
export { cg } from './krylov/cg.js';
export type { DeflatedOptions } from './krylov/deflation.js';
export { gmres, type GmresOptions } from './krylov/gmres.js';
export { innerSolve } from './krylov/inner-solve.js';
export type { IterativeMethod, SolveOptions } from './krylov/iteration.js';
export { minres, type MinresOptions } from './krylov/minres.js';
export { RecentSolutions } from './krylov/recent-solutions.js';
export { SolveError, type SolveReport, type SolveStatus } from './krylov/report.js';
export { richardson } from './krylov/richardson.js';

// Direct solvers
export { denseLu, type DenseLu } from './dense/lu.js';
export type { Ordering } from './direct/analysis.js';
export { bordered } from './direct/bordered.js';
export { cholesky, planCholesky } from './direct/cholesky.js';
export { condensed } from './direct/condensed.js';
export { FactorizationError, NonFiniteMatrixError, NotPositiveDefiniteError } from './direct/errors.js';
export { SingularMatrixError } from './direct/errors.js';
export type { DirectOptions, Factorization, FactorizationPlan } from './direct/factorization.js';
export { heldAlong } from './direct/held.js';
export { lu, planLu } from './direct/lu.js';

// Eigenvalues
export { symmetricEigen, type Eigenpairs, type SymmetricEigenOptions } from './dense/symmetric-eigen.js';
export { toDense } from './dense/to-dense.js';
export { eigenpairs, estimateSpectrum, type EigenpairOptions, type Spectrum } from './spectrum/estimates.js';
export { SpectrumError, type LanczosOptions } from './spectrum/lanczos.js';

// Orderings and partitions
export { reverseCuthillMcKee } from './ordering/cuthill-mckee.js';
export { minimumDegree } from './ordering/minimum-degree.js';
export { nestedDissection } from './ordering/nested-dissection.js';
export { partition, type PartitionOptions } from './ordering/partition.js';

// Across processes
export { singleProcess, type Communicator, type Message } from './parallel/communicator.js';
export { RemoteError } from './parallel/collectives.js';
export { distributed, type Accumulating, type RowWise } from './parallel/distributed.js';
export { Halo, type Neighbor } from './parallel/halo.js';
