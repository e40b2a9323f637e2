// Reports
export { renderReport } from './page/render-report.js';
export type { Lines, Marker, Plot, PlotSeries, Quantity, Report, ReportFigure, ReportStatus, Scene } from './report.js';
export type { SceneField, SceneSurface, Table } from './report.js';

// Surfaces and lines to draw
export { bodySurface, type BodySurface, type BodySurfaceOptions, type Plane } from './surfaces/body-surface.js';
export { meshSurface, midPlanes, type MeshSurfaceOptions, type MidPlane } from './surfaces/mesh-surfaces.js';
export type { SampledSurface, SamplingOptions } from './surfaces/sampled-surface.js';
export { traceStreamlines, type TracedLines, type TracingOptions } from './surfaces/traced-lines.js';
