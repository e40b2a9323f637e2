// For Oseen's other packages. Nothing here is promised: it may change in any release.
export { gather, indicesWhere, withRoom } from './arrays.js';
export { diagonalLength } from './measures/measures.js';
export { TupleIndex } from './mesh/tuple-index.js';
export { BoxTree } from './search/box-tree.js';
export { closestWeights } from './search/closest-point.js';
export { distinctPoints } from './search/distinct-points.js';
export { localityOrder } from './search/locality-order.js';
export { formatPoint, shown } from './shown.js';
export * as vectors from './vector.js';
