// For Oseen's other packages. Nothing here is promised: it may change in any release.
export { formatPoint } from './mesh/mesh-error.js';
export { TupleIndex } from './mesh/tuple-index.js';
export { BoxTree } from './search/box-tree.js';
export { closestWeights } from './search/closest-point.js';
export { localityOrder } from './search/locality-order.js';
export * as vectors from './vector.js';
