export { drawPlot, type PlotView } from './plot-view.js';
export { drawScene, type SceneView } from './scene-view.js';
