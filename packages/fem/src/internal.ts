// For Oseen's other packages. Nothing here is promised: it may change in any release.
export { elementNamed } from './elements/named.js';
export { involves } from './language/term.js';
export { localFacetNodes, valueSize } from './spaces/function-space.js';
