import { Vector3 } from 'three';
import type { Lines, Marker, SceneField, SceneSurface } from '../report.js';
import { axisTriad } from './annotations.js';
import { homeCamera, type Camera } from './camera.js';
import type { Coloring } from './coloring.js';
import { attachControls, toolbar } from './controls.js';
import { element } from './element.js';
import type { Point } from './flow-lines.js';
import { createModel, type Extent } from './model.js';
import { createPanel, type Exhibit } from './panel.js';
import { probeLabel, sightingAt } from './probe.js';
import { snapshotOf } from './snapshot.js';
import { softwarePainter } from './software-painter.js';
import { Viewpoint } from './viewpoint.js';
import { hasGraphicsCard, webglPainter } from './webgl-painter.js';

/** One picture of a live view. Pass the same `surface` again for as long as it is the same, which saves most work. */
export interface LivePicture {
  readonly surface: SceneSurface;
  /** Of the whole body, of which the surface may be a part. The viewpoint stays for as long as this about does. */
  readonly extent: Extent;
  readonly markers?: readonly Marker[];
  /** Without one, the surface is grey. */
  readonly field?: SceneField;
  /** If given, the field's values are those of their points, and the surface is only a faint shape behind them. */
  readonly lines?: Lines;
  /** Pairs of the surface's points, to join where they are in sight. */
  readonly edges?: ArrayLike<number>;
}

/** The options of `drawLive`. */
export interface LiveViewOptions {
  /** Called for a click on a marker, which is told by its label, or on a triangle of the surface. */
  readonly onPick?: (picked: { readonly marker?: string; readonly triangle?: number }) => void;
}

/** A place in a page that shows one picture after another. */
export interface LiveView {
  /** Paints at once. */
  show(picture: LivePicture): void;
  /** The direction towards the viewer. */
  facing(): number[];
  /** The picture with its colour bar, as PNG. */
  snapshot(note?: string): Promise<Blob>;
  dispose(): void;
}

/** A picture gets its fine version when no other has come for so many milliseconds. */
const REST = 800;
/** A press that moves further, in pixels, is a drag. */
const CLICK = 4;

const isAbout = (a: Extent, b: Extent): boolean =>
  a.length === b.length &&
  a.every(([min, max], axis) => Math.abs(b[axis][0] - min) + Math.abs(b[axis][1] - max) <= 0.05 * (max - min));

/** Fills `host` with one picture after another, under a viewpoint that the user moves and a probe at the pointer. */
export function drawLive(host: HTMLElement, { onPick }: LiveViewOptions = {}): LiveView {
  const panel = createPanel();
  const { stage } = panel;
  const [triad, probe] = [element('div', 'oseen-triad'), stage.appendChild(element('div', 'oseen-markers'))];
  const root = host.appendChild(element('div', 'oseen-scene oseen-live', panel.figure));
  probe.style.pointerEvents = 'none';
  let body: { extent: Extent; viewpoint: Viewpoint } | undefined;
  let shown: (Exhibit & { coloring: Coloring }) | undefined;
  let [pointer, press]: [Point?, PointerEvent?] = [];

  const size = (): Point => [stage.clientWidth, stage.clientHeight];
  const look = (at: Point): ReturnType<typeof sightingAt> =>
    shown && body && sightingAt(shown, body.viewpoint.camera, size(), at);
  const showProbe = (): void => {
    // From the keyboard, the picture is moved under a probe at its centre.
    const at: Point | undefined =
      pointer ?? (stage.matches(':focus-visible') ? [size()[0] / 2, size()[1] / 2] : undefined);
    const seen = at && !press && look(at);
    probe.replaceChildren(...(seen ? [probeLabel(seen, shown?.field?.unit, size(), at)] : []));
  };
  const paint = (camera: Camera, draft: boolean): void => {
    panel.paint(camera, draft ? (press ? 1 : Math.min(1.5, Math.max(1, devicePixelRatio))) : 2);
    if (shown) triad.replaceChildren(...axisTriad(shown.model.surface, camera));
    showProbe();
  };
  const placeOf = ({ clientX, clientY }: PointerEvent): Point => {
    const { left, top } = stage.getBoundingClientRect();
    return [clientX - left, clientY - top];
  };
  stage.addEventListener('pointermove', (event) => ((pointer = placeOf(event)), showProbe()));
  stage.addEventListener('pointerleave', () => ((pointer = undefined), showProbe()));
  stage.addEventListener('pointerdown', (event) => (press = event));
  stage.addEventListener('pointercancel', () => (press = undefined));
  stage.addEventListener('pointerup', (event) => {
    const start = press;
    press = undefined;
    if (start?.button !== 0 || Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY) > CLICK) return;
    const marker = (start.target as Element).closest<HTMLElement>('.oseen-marker')?.title;
    onPick?.({ marker, triangle: look(placeOf(event))?.triangle });
  });
  for (const type of ['focus', 'blur']) stage.addEventListener(type, showProbe);
  const observer = new ResizeObserver(() => body?.viewpoint.draftNow(REST));
  observer.observe(stage);

  function takeBody(extent: Extent, home: Camera): Viewpoint {
    body?.viewpoint.cancel();
    const viewpoint = new Viewpoint(home, paint);
    attachControls(stage, home, extent.length === 3, viewpoint.steer);
    const tools = toolbar(home, '', viewpoint.steer);
    tools.append(triad);
    root.querySelector('.oseen-toolbar')?.remove();
    root.append(tools);
    body = { extent, viewpoint };
    return viewpoint;
  }

  function staged(surface: SceneSurface, extent: Extent): Pick<Exhibit, 'model' | 'painter'> {
    shown?.painter.dispose();
    const model = createModel(surface, extent);
    const software = softwarePainter(model);
    return {
      model,
      painter: (surface.dimension === 3 && hasGraphicsCard() && webglPainter(model, software)) || software,
    };
  }

  return {
    show({ surface, extent, ...rest }) {
      const same = body && isAbout(body.extent, extent) ? body : undefined;
      const { model, painter } =
        same && shown?.model.surface === surface ? shown : staged(surface, same?.extent ?? extent);
      const exhibit = { ...rest, model, painter };
      shown = { ...exhibit, coloring: panel.show(exhibit) };
      (same?.viewpoint ?? takeBody(extent, homeCamera(model))).draftNow(REST);
    },
    facing() {
      const towards = new Vector3(0, 0, 1);
      return (body ? towards.applyQuaternion(body.viewpoint.camera.rotation.clone().invert()) : towards).toArray();
    },
    async snapshot(note) {
      if (!shown || !body) throw new Error('There is no picture yet.');
      body.viewpoint.paintNow();
      const { field, coloring } = shown;
      const name = field?.unit ? `${field.label} (${field.unit})` : field?.label;
      return snapshotOf(panel.canvas, [name, note].filter(Boolean).join(', '), coloring);
    },
    dispose() {
      body?.viewpoint.cancel();
      observer.disconnect();
      shown?.painter.dispose();
      root.remove();
    },
  };
}
