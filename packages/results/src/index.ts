export { adaptedMeshOf, levelPlotsOf, levelsCsvOf, type AdaptSummary } from './levels.js';
export { recordOf, seriesCsv, seriesLine, seriesOf, type Series, type SeriesRecord } from './series.js';
export { RESULTS_VERSION, summaryOf, type Outcome, type Performance, type Summary } from './summary.js';
export { vtuOf, wallVtpOf } from './vtk-files.js';

export { plotsOf } from './report/curves.js';
export { displayOf, type Display } from './report/display-units.js';
export { reportOf } from './report/report.js';
export { sceneField, wallField } from './report/scenes.js';
