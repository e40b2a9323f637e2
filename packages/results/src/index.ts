export { adaptedMeshOf, levelsCsvOf, type AdaptSummary } from './levels.js';
export { reportOf } from './report/report.js';
export { recordOf, seriesCsvOf, seriesOf, type Series, type SeriesRecord } from './series.js';
export { RESULTS_VERSION, summaryOf, type RunOutcome, type RunPerformance, type Summary } from './summary.js';
export { pvtuOf, vtuOf, wallVtpOf } from './vtk-files.js';
