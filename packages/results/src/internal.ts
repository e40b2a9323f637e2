// For Oseen's other packages. Nothing here is promised: it may change in any release.
export { levelPlotsOf } from './levels.js';
export { plotsOf } from './report/curves.js';
export { displayOf, type Display } from './report/display-units.js';
export { sceneField, wallField } from './report/scenes.js';
export { seriesLine } from './series.js';
