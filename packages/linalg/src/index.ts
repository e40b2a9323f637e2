export { checkShapes, type EntryVisitor, type Inverse, type Matrix, type Operator } from './operator.js';
export { axpby, axpy, copy, dot, multiplyEntries, norm, scale } from './vector.js';

export { fromTriplets, refillCsr, toCsr, type Entries } from './sparse/csr.js';
export { patternOf, SparsityPattern, type Graph } from './sparse/pattern.js';
export { denseBlock, sharedBlock, SparseMatrix, type Block } from './sparse/sparse-matrix.js';

export { singleProcess, type Communicator, type Message } from './parallel/communicator.js';

export { denseLu, type DenseLu } from './dense/lu.js';
export { bordered } from './direct/bordered.js';
export { condensed } from './direct/condensed.js';
export { heldAlong } from './direct/held.js';
export { cholesky, planCholesky } from './direct/cholesky.js';
export {
  FactorisationError,
  NonFiniteMatrixError,
  NotPositiveDefiniteError,
  SingularMatrixError,
} from './direct/errors.js';
export type { DirectOptions, Factorisation, FactorisationPlan } from './direct/factorisation.js';
export { lu, planLu } from './direct/lu.js';
export { minimumDegree } from './ordering/minimum-degree.js';
export { nestedDissection } from './ordering/nested-dissection.js';
export { reverseCuthillMcKee } from './ordering/cuthill-mckee.js';

export { checkSquare } from './direct/errors.js';
export { addMatrices } from './operators/add-matrices.js';
export { blockMatrix } from './operators/block-matrix.js';
export type { DerivedMatrix } from './operators/derived-matrix.js';
export { diagonalMatrix, diagonalOf } from './operators/diagonal.js';
export { lowRank, type RankOneTerm } from './operators/low-rank.js';
export { addAlong, applied, sparseVector, type SparseVector } from './sparse/sparse-vector.js';
export { rounded } from './operators/rounded.js';
export { productPattern, sparseProduct } from './operators/sparse-product.js';
export { sumOf } from './operators/sum.js';
export { transpose } from './operators/transpose.js';

export { distributed } from './parallel/distributed.js';
export { Halo, type Neighbour } from './parallel/halo.js';

export { bicgstab } from './krylov/bicgstab.js';
export { cg } from './krylov/cg.js';
export { gmres, type GmresOptions } from './krylov/gmres.js';
export type { IterativeMethod, SolveOptions } from './krylov/iteration.js';
export { minres, type MinresOptions } from './krylov/minres.js';
export type { DeflatedOptions } from './krylov/deflation.js';
export { innerSolve } from './krylov/inner-solve.js';
export { richardson } from './krylov/richardson.js';
export { combine, dots } from './krylov/multi-vector.js';
export { RecentSolutions } from './krylov/recent-solutions.js';
export { SolveError, type SolveReport, type SolveStatus } from './krylov/report.js';

export { symmetricEigen, toDense, type Eigenpairs, type SymmetricEigenOptions } from './dense/symmetric-eigen.js';
export { eigenpairs, estimateSpectrum, type EigenpairOptions, type Spectrum } from './spectrum/estimates.js';
export { SpectrumError, type LanczosOptions } from './spectrum/lanczos.js';

export { independentRows } from './direct/independent-rows.js';
export { sideBySide, type SideBySide } from './operators/side-by-side.js';
export { derivedCsr, submatrix } from './operators/submatrix.js';
export { connectedPieces } from './ordering/graph.js';
export { partition, type PartitionOptions } from './ordering/partition.js';
