import { panned, rotated, zoomed, type Camera } from './camera.js';
import { element } from './element.js';

/** Replaces the camera of a scene by a function of the present one. */
export type Steer = (change: (camera: Camera) => Camera) => void;

const RADIANS_PER_PIXEL = 0.008;
const ZOOM_STEP = 1.3;
const arrowKeys: Partial<Record<string, [number, number]>> = {
  ArrowLeft: [-20, 0],
  ArrowRight: [20, 0],
  ArrowUp: [0, -20],
  ArrowDown: [0, 20],
};

/** Lets pointer and keyboard steer a picture. The plain wheel is left to scroll the page. */
export function attachControls(stage: HTMLElement, home: Camera, canRotate: boolean, steer: Steer): void {
  const drag = (right: number, down: number, pan: boolean): void =>
    steer((camera) =>
      canRotate && !pan
        ? rotated(camera, RADIANS_PER_PIXEL * right, RADIANS_PER_PIXEL * down)
        : panned(camera, right, down, stage.clientWidth, stage.clientHeight),
    );
  let last: PointerEvent | undefined;
  stage.tabIndex = 0;
  stage.onpointerdown = (event) => {
    if (event.button !== 0 || !event.isPrimary) return;
    stage.setPointerCapture(event.pointerId);
    last = event;
  };
  stage.onlostpointercapture = () => (last = undefined);
  stage.onpointermove = (event) => {
    if (event.pointerId !== last?.pointerId) return;
    drag(event.clientX - last.clientX, event.clientY - last.clientY, event.shiftKey);
    last = event;
  };
  stage.onwheel = (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    steer((camera) => zoomed(camera, ZOOM_STEP ** Math.max(-1, Math.min(1, -event.deltaY / 30))));
  };
  stage.onkeydown = (event) => {
    const step = arrowKeys[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (step) drag(...step, event.shiftKey);
    else if ('+=-'.includes(event.key))
      steer((camera) => zoomed(camera, event.key === '-' ? 1 / ZOOM_STEP : ZOOM_STEP));
    else if (event.key === '0') steer(() => home);
    else return;
    event.preventDefault();
  };
}

export function toolbar(home: Camera, hint: string, steer: Steer): HTMLElement {
  const button = (text: string, name: string, change: (camera: Camera) => Camera): HTMLElement =>
    Object.assign(element('button', '', text), {
      type: 'button',
      title: name,
      ariaLabel: name,
      onclick: () => steer(change),
    });
  return element(
    'div',
    'oseen-toolbar',
    element('span', 'oseen-note', hint),
    button('−', 'Zoom out', (camera) => zoomed(camera, 1 / ZOOM_STEP)),
    button('+', 'Zoom in', (camera) => zoomed(camera, ZOOM_STEP)),
    button('Reset', 'Reset the view', () => home),
  );
}
