export type * from './report.js';
export { renderReport } from './page/render-report.js';

export { meshSurface, midPlanes, type MeshSurfaceOptions, type MidPlane } from './surfaces/mesh-surfaces.js';
export type { SampledSurface, SamplingOptions } from './surfaces/sampled-surface.js';

export { formatNumber } from './numbers.js';
