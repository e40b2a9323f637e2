export type { Lines, Marker, Plot, PlotSeries, Quantity, Scene, SceneField, SceneSurface } from '../report.js';
export { drawLive, type LivePicture, type LiveView, type LiveViewOptions } from './live-view.js';
export type { Extent } from './model.js';
export { drawPlot, type PlotOptions, type PlotView } from './plot-view.js';
export { drawScene, type SceneView } from './scene-view.js';
