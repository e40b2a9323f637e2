export type { Circle, Loop, Piece } from './outline.js';
export { triangulateOutline, type OutlineOptions } from './triangulate-outline.js';
