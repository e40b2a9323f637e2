import type { Mesh } from '@oseen/geometry';

/** The coordinates of a point or a direction. */
export type Point = readonly number[];

export const dot = (a: Point, b: Point): number => a.reduce((sum, x, c) => sum + x * b[c], 0);

export const minus = (a: Point, b: Point): number[] => a.map((x, c) => x - b[c]);

/** In the plane, like the two below. */
export const cross = (a: Point, b: Point): number => a[0] * b[1] - a[1] * b[0];

export const distance = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

export const pointOf = ({ points }: Mesh, vertex: number): Point => [points[2 * vertex], points[2 * vertex + 1]];
