// For Oseen's other packages. Nothing here is promised: it may change in any release.
export { elementNamed } from './elements/named.js';
export { involves } from './language/term.js';
export { localFacetNodes, valueSize } from './spaces/function-space.js';
export { distributeMesh } from './parallel/distribute.js';
export { functionalOn } from './parallel/node-halo.js';
export {
  fromWhole,
  noneOf,
  outerFacets,
  ownedCells,
  ownedFacets,
  ownsCell,
  placeIn,
  shareOf,
} from './parallel/share.js';
export { wholeArea, wholeCellCount, wholeMeasure } from './parallel/share.js';
export { surroundings } from './parallel/surroundings.js';
