// For Oseen's other packages. Nothing here is promised: it may change in any release.
export { readValue } from './case/case-file.js';
export { filesNamedBy, type NamedFile } from './case/named-files.js';
export { endOf } from './case/schema/time.js';
export { unitSize, type Dimension } from './case/units.js';
export { differences } from './graph/difference.js';
export { describeMethod } from './methods/table.js';
export { wholeSurface } from './parallel/whole-surface.js';
export { defaultThreads } from './run/simulation.js';
export { geometryFilesAt } from './setup/geometry-files.js';
export { isSolverXml } from './setup/import-solver.js';
export { allBoundaries } from './stages/boundaries/all-boundaries.js';
export { selectBoundaries } from './stages/boundaries/boundaries.js';
