import { Arena } from '@oseen/kernels';
import { loops, tasksFor } from '@oseen/kernels/internal';
import type { Operator } from '@oseen/linalg';
import { checkShapes } from '@oseen/linalg/internal';

function primeFactors(n: number): number[] {
  const factors: number[] = [];
  for (let p = 2; n > 1; p++) for (; n % p === 0; n /= p) factors.push(p);
  return factors;
}

/** The multiply-adds of `fastPoisson` for each node: two transforms at twice the length, and the tridiagonal solves. */
export const fastPoissonWork = (rows: number): number =>
  8 * primeFactors(2 * (rows + 1)).reduce((sum, p) => sum + p) + 3;

/**
 * The passes of y_k = sum_j x_j sin(pi j k / (n + 1)), for j and k from 1 to n: Stockham's mixed-radix Fourier transform of
 * x's odd extension, times i / 2. That is real, so two real columns can pass as one complex one.
 */
function sinePasses(
  arena: Arena,
  n: number,
): { rows: number; radix: number; sources: Int32Array; factors: Float64Array }[] {
  const N = 2 * (n + 1);
  let done = 1;
  return primeFactors(N).map((radix, pass, all) => {
    const [isFirst, isLast] = [pass === 0, pass === all.length - 1];
    const [rows, length] = [isLast ? n : N, done * radix];
    const [sources, factors] = [arena.i32(rows * radix), arena.f64(2 * rows * radix)];
    for (let row = 0; row < rows; row++) {
      const out = isLast ? row + 1 : row;
      for (let q = 0; q < radix; q++) {
        const from = Math.floor(out / length) * done + (out % done) + (q * N) / radix;
        const angle = (-2 * Math.PI * ((q * out) % length)) / length + (isLast ? Math.PI / 2 : 0);
        const size = (isLast ? 0.5 : 1) * (isFirst && from > 0 ? Math.sign(n + 1 - from) : Number(!isFirst));
        sources[row * radix + q] = isFirst ? Math.max(0, Math.min(n, from, N - from) - 1) : from;
        factors.set([size * Math.cos(angle), size * Math.sin(angle)], 2 * (row * radix + q));
      }
    }
    done = length;
    return { rows, radix, sources, factors };
  });
}

/**
 * The inverse of the five-point Laplacian, with 4 on its diagonal, on a rectangle of nodes that are listed row by row and
 * surrounded by zeros. A sine transform down the columns leaves a tridiagonal system in each row (Hockney, J. ACM 12,
 * 1965). Any size will do, and it is quickest if `rows` + 1 has small prime factors.
 */
export function fastPoisson(rows: number, columns: number): Operator & Disposable {
  if (![rows, columns].every((count) => Number.isInteger(count) && count >= 1))
    throw new RangeError(`A rectangle cannot have ${rows} by ${columns} nodes.`);
  using arena = new Arena();
  const [size, stride] = [rows * columns, columns + (columns % 2)];
  const passes = sinePasses(arena, rows);
  const [first, second] = [0, 1].map(() => arena.f64(2 * (rows + 1) * stride));
  const [toPadded, fromPadded, inversePivots] = [arena.i32(rows * stride), arena.i32(size), arena.f64(rows * stride)];
  for (let i = 0; i < rows; i++) {
    const diagonal = 4 - 2 * Math.cos((Math.PI * (i + 1)) / (rows + 1));
    for (let c = 0, inverse = 0; c < columns; c++) {
      inversePivots[i * stride + c] = inverse = 1 / (diagonal - inverse);
      toPadded[(fromPadded[i * columns + c] = i * stride + c)] = i * columns + c;
    }
  }
  const tasks = tasksFor(8 * size);
  const transform = (x: Float64Array): Float64Array =>
    passes.reduce((from, { rows: count, radix, sources, factors }) => {
      const to = from === first ? second : first;
      loops.mixRows(tasks, count, radix, sources, factors, stride / 2, from, to);
      return to;
    }, x);
  const owner = arena.move();
  const inverse: Operator & Disposable = {
    rows: size,
    columns: size,
    apply(x, y) {
      checkShapes(inverse, x, y);
      loops.gather(tasks, toPadded.length, 1, toPadded, x, first);
      const spectrum = transform(first);
      loops.solveRows(tasks, rows, columns, stride, inversePivots, spectrum);
      loops.gather(tasks, size, 1, fromPadded, transform(spectrum), y);
      loops.axpby(tasks, size, 2 / (rows + 1), y, 0, y);
    },
    [Symbol.dispose]: () => owner[Symbol.dispose](),
  };
  return inverse;
}
