// For Oseen's other packages. Nothing here is promised: it may change in any release.
export { FILL_RANGES } from './fill-surface.js';
