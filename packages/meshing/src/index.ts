export type { Circle, Loop, Piece } from './outline/outline.js';
export { triangulateOutline, type OutlineOptions } from './outline/triangulate-outline.js';

export type { SurfaceDefect } from './surface/defect.js';
export { examineSurface, findCaps, type SurfaceReport } from './surface/examine.js';
export type { Cap } from './surface/flat-caps.js';
export type { Opening } from './surface/opening.js';
export type { End } from './surface/names.js';
export { bifurcationSurface, type BifurcationOptions, type BranchOptions } from './vessels/bifurcation.js';
export type { SizeOptions } from './remesh/sizing.js';
export { endsOf, fillSurface, FILL_RANGES, type FillOptions } from './fill-surface.js';
