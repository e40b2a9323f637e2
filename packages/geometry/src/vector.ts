/** A point or direction in space. In a plane mesh its third entry is zero. */
export type Vector = readonly [number, number, number];

export const toVector = (values: ArrayLike<number>): Vector => [values[0], values[1], values[2] ?? 0];

/** Entry `index` of a flat list of points. */
export function pointAt(points: ArrayLike<number>, dimension: number, index: number): Vector {
  const start = dimension * index;
  return [points[start], points[start + 1], dimension === 3 ? points[start + 2] : 0];
}

export const subtract = (a: Vector, b: Vector): Vector => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];

export const scale = (s: number, a: Vector): Vector => [s * a[0], s * a[1], s * a[2]];

/** a + s b */
export const addScaled = (a: Vector, s: number, b: Vector): Vector => [
  a[0] + s * b[0],
  a[1] + s * b[1],
  a[2] + s * b[2],
];

export const midpoint = (a: Vector, b: Vector): Vector => [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2, (a[2] + b[2]) / 2];

export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export const cross = (a: Vector, b: Vector): Vector => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

export const norm = (a: Vector): number => Math.sqrt(dot(a, a));

/** The direction of a vector, or zero for zero. */
export const unit = (a: Vector): Vector => scale(1 / (norm(a) || 1), a);

export const distance = (a: Vector, b: Vector): number => norm(subtract(a, b));

/** The normal of the plane in which 2D meshes lie. */
export const UP: Vector = [0, 0, 1];

/** The point with the given barycentric weights. */
export const combine = (corners: readonly Vector[], weights: readonly number[]): Vector =>
  corners.reduce((sum, corner, k) => addScaled(sum, weights[k], corner), [0, 0, 0]);

/** The determinant of three columns, or of two in the plane. */
export const tripleProduct = (u: Vector, v: Vector, w: Vector = UP): number => dot(cross(u, v), w);

export const meanOf = (points: readonly Vector[]): Vector =>
  points.reduce((sum, point) => addScaled(sum, 1 / points.length, point), [0, 0, 0]);
