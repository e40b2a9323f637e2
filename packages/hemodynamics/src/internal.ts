// For Oseen's other packages. Nothing here is promised: it may change in any release.
export { wallSurface } from './results/wall-surface.js';
