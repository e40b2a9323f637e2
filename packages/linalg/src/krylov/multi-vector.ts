import { Arena } from '@oseen/kernels';
import { isOnHeap, loops, tasksFor } from '@oseen/kernels/internal';
import { singleProcess, type Communicator } from '../parallel/communicator.js';

/** The array itself if kernels can reach it, or else a copy that they can. */
export const onHeap = (arena: Arena, x: Float64Array): Float64Array => (isOnHeap(x) ? x : arena.copy(x));

function addressesOf(arena: Arena, vectors: readonly Float64Array[], length: number): Int32Array {
  const addresses = arena.i32(vectors.length);
  vectors.forEach((vector, j) => {
    if (vector.length !== length)
      throw new RangeError(`Vectors of ${vector.length} and ${length} entries do not match.`);
    addresses[j] = onHeap(arena, vector).byteOffset;
  });
  return addresses;
}

/** Adds up `count` results over all tasks and processes. */
function totals(partials: Float64Array, count: number, communicator: Communicator): Float64Array {
  for (let k = count; k < partials.length; k++) partials[k % count] += partials[k];
  communicator.sum(partials.subarray(0, count));
  return partials.slice(0, count);
}

/** The product of x with each of the vectors, in one pass over memory and one global sum. */
export function dots(
  vectors: readonly Float64Array[],
  x: Float64Array,
  communicator: Communicator = singleProcess,
): Float64Array {
  using arena = new Arena();
  const [count, tasks] = [vectors.length, tasksFor(x.length)];
  const partials = arena.uninitialized(tasks * count);
  loops.multiDot(tasks, x.length, count, addressesOf(arena, vectors, x.length), x, partials);
  return totals(partials, count, communicator);
}

/** y = b y + sum of weights[j] vectors[j], in one pass. Returns the new norm of y. With b = 0, y is not read. */
export function combine(
  weights: ArrayLike<number>,
  vectors: readonly Float64Array[],
  b: number,
  y: Float64Array,
  communicator: Communicator = singleProcess,
): number {
  const [count, tasks] = [vectors.length, tasksFor(y.length)];
  if (weights.length !== count) throw new RangeError(`There are ${weights.length} weights for ${count} vectors.`);
  using arena = new Arena();
  const [factors, partials] = [arena.uninitialized(count), arena.uninitialized(tasks)];
  factors.set(weights);
  loops.multiAxpy(tasks, y.length, count, factors, addressesOf(arena, vectors, y.length), b, y, partials);
  return Math.sqrt(totals(partials, 1, communicator)[0]);
}
