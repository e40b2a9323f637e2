// Triangles in an outline
export type { Circle, Loop, OutlinePiece } from './outline/outline.js';
export { triangulateOutline, type OutlineOptions } from './outline/triangulate-outline.js';

// Tetrahedra in the surface of a vessel
export { endsOf, fillSurface, type FillOptions } from './fill-surface.js';
export type { SizeOptions } from './remesh/sizing.js';
export type { SurfaceDefect } from './surface/defect.js';
export { examineSurface, findCaps, type SurfaceReport } from './surface/examine.js';
export type { Cap } from './surface/flat-caps.js';
export type { VesselEnd } from './surface/names.js';
export type { Opening } from './surface/opening.js';
export { bifurcationSurface, type BifurcationOptions, type BranchOptions } from './vessels/bifurcation.js';
