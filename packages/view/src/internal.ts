// For Oseen's other packages. Nothing here is promised: it may change in any release.
export { colorScale, type ColorScale } from './color-scale.js';
export { formatNumber } from './numbers.js';
