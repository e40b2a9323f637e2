import { Box3, Euler, Matrix3, Matrix4, Quaternion, Vector3 } from 'three';
import { areaNormals, type Model } from './model.js';

/** A parallel projection. After the rotation, x points right, y up and z at the viewer. */
export interface Camera {
  readonly rotation: Quaternion;
  /** The point of the model in the middle of the picture. */
  readonly target: Vector3;
  /** The width and height of what must fit in the picture, in the model's units. */
  readonly span: readonly [number, number];
}

/** The second moments of a surface about its centroid, with a third of each triangle's area at each corner. */
function secondMoments(positions: Float32Array): Matrix3 {
  const normals = areaNormals(positions);
  const [point, mean, moments] = [new Vector3(), new Vector3(), new Matrix3().multiplyScalar(0)];
  const weights = new Float32Array(normals.length).map((_, i) => point.fromArray(normals, i - (i % 3)).length());
  weights.forEach((weight, corner) => mean.addScaledVector(point.fromArray(positions, 3 * corner), weight));
  mean.divideScalar(weights.reduce((sum, weight) => sum + weight, 0) || 1);
  weights.forEach((weight, corner) => {
    point.fromArray(positions, 3 * corner).sub(mean);
    for (let k = 0; k < 9; k++) {
      moments.elements[k] += weight * point.getComponent(k % 3) * point.getComponent(Math.floor(k / 3));
    }
  });
  return moments;
}

/** The direction of largest moment at right angles to `others`, by power iteration from each coordinate axis. */
function widestAxis(moments: Matrix3, others: Vector3[]): { axis: Vector3; moment: number } {
  const candidates = [0, 1, 2].map((k) => {
    const axis = new Vector3().setComponent(k, 1);
    let moment = 0;
    for (let step = 0; step < 100; step++) {
      axis.applyMatrix3(moments);
      for (const other of others) axis.projectOnPlane(other);
      moment = axis.length();
      axis.normalize();
    }
    return { axis, moment };
  });
  const { axis, moment } = candidates.reduce((best, candidate) =>
    candidate.moment > 1.001 * best.moment ? candidate : best,
  );
  // Rounding would otherwise decide whether a pipe runs left or right.
  return { axis: axis.x + axis.y + axis.z < 0 ? axis.negate() : axis, moment };
}

const turn = (x: number, y: number, z: number): Quaternion => new Quaternion().setFromEuler(new Euler(x, y, z));

/** Lays the longest principal axis across the picture and the next one up it, with a slight turn that shows depth. */
function bestRotation(positions: Float32Array): Quaternion {
  const moments = secondMoments(positions);
  const across = widestAxis(moments, []);
  const up = widestAxis(moments, [across.axis]);
  const towards = new Vector3().crossVectors(across.axis, up.axis);
  const thinnest = towards.clone().applyMatrix3(moments).dot(towards);
  // A compact body, such as a cube, has no axes to speak of. It is seen from above a corner, with z up.
  if (!(towards.length() > 0.5) || thinnest > 0.7 * across.moment) return turn(-1.15, 0, -0.55);
  const principal = new Matrix4().makeBasis(across.axis, up.axis, towards).transpose();
  return turn(0, 0.25, 0)
    .multiply(turn(0.15, 0, 0))
    .multiply(new Quaternion().setFromRotationMatrix(principal));
}

/** The view in which a model opens. */
export function homeCamera({ positions, surface }: Model): Camera {
  const rotation = surface.dimension === 3 ? bestRotation(positions) : new Quaternion();
  const [box, point] = [new Box3(), new Vector3()];
  for (let i = 0; i < positions.length; i += 3)
    box.expandByPoint(point.fromArray(positions, i).applyQuaternion(rotation));
  const { x, y } = box.getSize(point);
  const target = box.getCenter(new Vector3()).applyQuaternion(rotation.clone().invert());
  return { rotation, target, span: [x || 1, y || 1] };
}

/** Pixels per unit of the model, leaving a margin. */
const magnification = ({ span }: Camera, width: number, height: number): number =>
  Math.min((0.93 * width) / span[0], (height - 0.07 * Math.min(width, 1.6 * height)) / span[1]);

/** Takes the model to a picture that spans -1 to 1 each way, with depth growing away from the viewer. */
export function projection(camera: Camera, width: number, height: number): Matrix4 {
  const scale = 2 * magnification(camera, width, height);
  return new Matrix4()
    .makeScale(scale / width, scale / height, -0.25)
    .multiply(new Matrix4().makeRotationFromQuaternion(camera.rotation))
    .multiply(new Matrix4().makeTranslation(camera.target.clone().negate()));
}

/** Takes the model to pixels, counted from the top left. */
export const pixelProjection = (camera: Camera, width: number, height: number): Matrix4 =>
  new Matrix4()
    .makeScale(width / 2, -height / 2, 1)
    .setPosition(width / 2, height / 2, 0)
    .multiply(projection(camera, width, height));

/** Turns the model's near side right and down, by angles in radians. */
export const rotated = (camera: Camera, right: number, down: number): Camera => ({
  ...camera,
  rotation: turn(down, right, 0).multiply(camera.rotation).normalize(),
});

export function zoomed(camera: Camera, factor: number): Camera {
  const [width, height] = camera.span.map((length) => length / factor);
  const size = Math.max(width, height);
  return size > 1e-3 && size < 10 ? { ...camera, span: [width, height] } : camera;
}

/** Moves the model right and down, by pixels of a picture of the given size. */
export function panned(camera: Camera, right: number, down: number, width: number, height: number): Camera {
  const shift = new Vector3(-right, down, 0).divideScalar(magnification(camera, width, height));
  return { ...camera, target: shift.applyQuaternion(camera.rotation.clone().invert()).add(camera.target) };
}
