export type * from './report.js';
export { renderReport } from './page/render-report.js';

export { meshSurface, midPlanes, type MeshSurfaceOptions, type MidPlane } from './surfaces/mesh-surfaces.js';
export type { SampledSurface, SamplingOptions } from './surfaces/sampled-surface.js';

export { formatNumber } from './numbers.js';

export { colorScale, type ColorScale } from './color-scale.js';
export { bodySurface, type BodySurface, type BodySurfaceOptions, type Plane } from './surfaces/body-surface.js';
export { traceStreamlines, type TracedLines, type TracingOptions } from './surfaces/traced-lines.js';
