export { checkShapes, type EntryVisitor, type Inverse, type Matrix, type Operator } from './operator.js';
export { axpby, axpy, copy, dot, multiplyEntries, norm, scale } from './vector.js';

export { fromTriplets, refillCsr, toCsr, type Entries } from './sparse/csr.js';
export { patternOf, SparsityPattern, type Graph } from './sparse/pattern.js';
export { denseBlock, sharedBlock, SparseMatrix, type Block } from './sparse/sparse-matrix.js';

export { singleProcess, type Communicator, type Message } from './parallel/communicator.js';

export { denseLu, type DenseLu } from './dense/lu.js';
export { FactorisationError, NonFiniteMatrixError, SingularMatrixError } from './direct/errors.js';
export { reverseCuthillMcKee } from './ordering/cuthill-mckee.js';
