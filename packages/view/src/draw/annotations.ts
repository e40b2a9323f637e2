import { Box2, Vector2, Vector3 } from 'three';
import type { Marker, SceneSurface } from '../report.js';
import { pixelProjection, type Camera } from './camera.js';
import { element, percent } from './element.js';
import type { Model } from './model.js';

/** Where a label's centre may go, in units of its half size from its point. */
const SIDES = [-1, 0, 1].flatMap((x) => [-1, 0, 1].map((y) => new Vector2(x, y))).filter((side) => side.length() > 0);

/** Fills a layer over the picture with a dot for each marker, and its label where there is room for it. */
export function placeMarkers(layer: HTMLElement, model: Model, markers: readonly Marker[], camera: Camera): void {
  const size = new Vector2(layer.clientWidth, layer.clientHeight);
  const frame = new Box2(new Vector2(), size);
  const toPixels = pixelProjection(camera, size.x, size.y);
  const visible = markers.flatMap(({ label, position, highlighted }) => {
    if (!position.every(Number.isFinite)) return [];
    const point = new Vector2().copy(model.place(position).applyMatrix4(toPixels));
    if (!frame.containsPoint(point)) return [];
    const tag = element('span', '', label);
    const dot = Object.assign(element('div', highlighted ? 'oseen-marker oseen-highlighted' : 'oseen-marker', tag), {
      title: label,
    });
    Object.assign(dot.style, { left: percent(point.x / size.x), top: percent(point.y / size.y) });
    return [{ point, tag, dot }];
  });
  layer.replaceChildren(...visible.map(({ dot }) => dot));
  const sizes = visible.map(({ tag }) => new Vector2(tag.offsetWidth, tag.offsetHeight));
  const taken = visible.map(({ point }) => new Box2().setFromCenterAndSize(point, new Vector2(6, 6)));
  visible.forEach(({ point, tag }, k) => {
    const outwards = point.clone().divide(size).subScalar(0.5);
    const reach = sizes[k].clone().multiplyScalar(0.5).addScalar(5);
    const box = SIDES.toSorted((a, b) => b.dot(outwards) / b.length() - a.dot(outwards) / a.length())
      .map((side) => new Box2().setFromCenterAndSize(side.clone().multiply(reach).add(point), sizes[k]))
      .find((place) => frame.containsBox(place) && !taken.some((other) => other.intersectsBox(place)));
    if (!box) return tag.remove();
    taken.push(box);
    tag.style.translate = `${Math.round(box.min.x - point.x)}px ${Math.round(box.min.y - point.y)}px`;
  });
}

/** The directions of the coordinate axes, as seen by the camera. */
export function axisTriad({ dimension, axes = [0, 1] }: SceneSurface, { rotation }: Camera): HTMLElement[] {
  return (dimension === 2 ? axes : [0, 1, 2]).flatMap((axis, k) => {
    const { x, y } = new Vector3().setComponent(k, 1).applyQuaternion(rotation);
    const length = Math.hypot(x, y);
    if (length < 0.3) return [];
    const [line, name] = [element('i', ''), element('span', '', 'xyz'[axis])];
    Object.assign(line.style, { width: `${14 * length}px`, rotate: `${Math.atan2(-y, x)}rad` });
    name.style.translate = [x, -y].map((part) => `calc(${(14 + 6 / length) * part}px - 50%)`).join(' ');
    return [line, name];
  });
}
