export type { Circle, Loop, Piece } from './outline/outline.js';
export { triangulateOutline, type OutlineOptions } from './outline/triangulate-outline.js';

export type { SurfaceDefect } from './surface/defect.js';
export { examineSurface, findCaps, type SurfaceReport } from './surface/examine.js';
export type { Cap } from './surface/flat-caps.js';
export type { Opening } from './surface/opening.js';
