// For Oseen's other packages. Nothing here is promised: it may change in any release.
export { checkSquare } from './direct/errors.js';
export { independentRows } from './direct/independent-rows.js';
export { combine, dots } from './krylov/multi-vector.js';
export { checkShapes } from './operator.js';
export { rounded } from './operators/rounded.js';
export { sideBySide, type SideBySide } from './operators/side-by-side.js';
export { productPattern } from './operators/sparse-product.js';
export { derivedCsr } from './operators/submatrix.js';
export { connectedPieces } from './ordering/graph.js';
export { refillCsr } from './sparse/csr.js';
export { multiplyEntries } from './vector.js';
export { broadcast, gatherOnFirst, maxOverRanks, onFirstRank, receive, send } from './parallel/collectives.js';
export { sumOverRanks, together } from './parallel/collectives.js';
export { summedOverRanks } from './parallel/distributed.js';
export { ghostRows } from './parallel/ghost-rows.js';
export { pack, unpack } from './parallel/pack.js';
export { planTreeCholesky } from './parallel/tree-cholesky.js';
export { sparseDots } from './sparse/sparse-vector.js';
