import { checkScene } from '../checks.js';
import type { Scene, SceneField } from '../report.js';
import { axisTriad } from './annotations.js';
import { homeCamera } from './camera.js';
import { attachControls, toolbar } from './controls.js';
import { element } from './element.js';
import { createModel } from './model.js';
import { createPanel } from './panel.js';
import { softwarePainter } from './software-painter.js';
import { Viewpoint } from './viewpoint.js';
import { webglPainter } from './webgl-painter.js';

/** The pictures of a scene in a page. */
export interface SceneView {
  /** Shows other fields, as many as before, on the same surface and from the same viewpoint. */
  update(fields: readonly SceneField[]): void;
  dispose(): void;
}

/** Long shapes are stacked, and others stand side by side, in frames of about their own shape. */
function layOut(grid: HTMLElement, count: number, aspect: number): void {
  const columns = aspect > 2.8 || count === 1 ? 1 : count === 2 || count === 4 || aspect > 1.5 ? 2 : 3;
  grid.dataset.columns = String(columns);
  grid.style.setProperty('--oseen-aspect', String(Math.max(0.8, Math.min(6, aspect > 2.8 ? 0.85 * aspect : aspect))));
}

/** Appends a picture of each field of a scene to `host`. They share one viewpoint, which the user can move. */
export function drawScene(host: HTMLElement, scene: Scene): SceneView {
  checkScene(scene);
  const model = createModel(scene);
  const software = softwarePainter(model);
  const painter = webglPainter(model, software) ?? software;
  const home = homeCamera(model);
  const panels = Array.from({ length: Math.max(1, scene.fields.length) }, createPanel);
  const show = (fields: readonly SceneField[]): void =>
    panels.forEach((panel, k) => panel.show({ model, painter, markers: scene.markers, field: fields[k] }));
  show(scene.fields);

  const triad = element('div', 'oseen-triad');
  const viewpoint = new Viewpoint(home, (camera, draft) => {
    for (const panel of panels) panel.paint(camera, draft ? 1 : 2);
    triad.replaceChildren(...axisTriad(scene, camera));
  });
  const { steer } = viewpoint;

  const solid = scene.dimension === 3;
  const hint = solid ? 'Drag to rotate, with Shift to move.' : 'Drag to move.';
  const grid = element('div', 'oseen-panels', ...panels.map(({ figure }) => figure));
  const tools = toolbar(home, solid && painter === software ? `No WebGL, so slower. ${hint}` : hint, steer);
  tools.append(triad);
  const root = element('div', 'oseen-scene', tools, grid);
  layOut(grid, panels.length, home.span[0] / home.span[1]);
  for (const { stage } of panels) attachControls(stage, home, solid, steer);
  host.append(root);
  const repaint = (): void => viewpoint.paintNow();
  const observer = new ResizeObserver(repaint);
  observer.observe(panels[0].stage);
  // The observer is not told of the layout for paper.
  const printing = matchMedia('print');
  printing.addEventListener('change', repaint);

  return {
    update(next) {
      if (next.length !== scene.fields.length) {
        throw new RangeError(`"${scene.title}" shows ${scene.fields.length} fields, not ${next.length}. Draw it anew.`);
      }
      checkScene({ ...scene, fields: next });
      show(next);
      steer((same) => same);
    },
    dispose() {
      viewpoint.cancel();
      observer.disconnect();
      printing.removeEventListener('change', repaint);
      painter.dispose();
      root.remove();
    },
  };
}
