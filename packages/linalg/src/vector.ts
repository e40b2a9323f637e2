import { Arena } from '@oseen/kernels';
import { loops, tasksFor } from '@oseen/kernels/internal';
import { singleProcess, type Communicator } from './parallel/communicator.js';

function commonLength(x: Float64Array, y: Float64Array): number {
  if (x.length !== y.length) throw new RangeError(`Vectors of ${x.length} and ${y.length} entries do not match.`);
  return x.length;
}

/** y = a x + b y. With b = 0, y may hold anything before. */
export function axpby(a: number, x: Float64Array, b: number, y: Float64Array): void {
  loops.axpby(tasksFor(x.length), commonLength(x, y), a, x, b, y);
}

/** y += a x */
export function axpy(a: number, x: Float64Array, y: Float64Array): void {
  axpby(a, x, 1, y);
}

/** y = x */
export function copy(x: Float64Array, y: Float64Array): void {
  axpby(1, x, 0, y);
}

/** x *= a */
export function scale(a: number, x: Float64Array): void {
  axpby(a, x, 0, x);
}

/** y = d x, entry by entry; y may be x. */
export function multiplyEntries(d: Float64Array, x: Float64Array, y: Float64Array): void {
  commonLength(d, x);
  loops.multiplyEntries(tasksFor(x.length), commonLength(x, y), d, x, y);
}

/** x . y over all processes, each of which passes the entries it owns. */
export function dot(x: Float64Array, y: Float64Array, communicator: Communicator = singleProcess): number {
  using arena = new Arena();
  const partials = arena.uninitialized(tasksFor(x.length));
  loops.dot(partials.length, commonLength(x, y), x, y, partials);
  for (let task = 1; task < partials.length; task++) partials[0] += partials[task];
  communicator.sum(partials.subarray(0, 1));
  return partials[0];
}

/** The Euclidean norm. */
export function norm(x: Float64Array, communicator: Communicator = singleProcess): number {
  return Math.sqrt(dot(x, x, communicator));
}
