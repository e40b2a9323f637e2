import { Arena } from '@oseen/kernels';
import { cholesky, dot, toCsr, transpose, type Entries, type Operator } from '@oseen/linalg';
import { interfaceSchur, schurComplement } from '@oseen/preconditioners';

/**
 * Two fluids on the unit interval, with the viscosity eps in (1/4, 3/4). Pressure is linear on `cells` cells, and
 * velocity on their halves. Gives p . S p / p . G p for the projected step p, and the square of its relative error.
 */
export function interfaceOnALine(cells: number, eps: number): { quotient: number; squaredError: number } {
  const h = 1 / cells;
  const inside = (cell: number): boolean => Math.abs((cell + 0.5) * h - 0.5) < 0.25;
  const viscosity = (cell: number): number => (inside(cell) ? eps : 1);
  const [velocities, pressures] = [2 * cells - 1, cells + 1];
  using arena = new Arena();
  /** From a 2 by 2 matrix on each of `count` cells. The ends of the interval have no velocity. */
  const assemble = (rows: number, columns: number, count: number, local: (cell: number) => Element): Entries => ({
    rows,
    columns,
    forEachEntry(visit) {
      for (let cell = 0; cell < count; cell++) {
        const [top, left, values] = local(cell);
        values.forEach((value, k) => {
          const [i, j] = [top + (k >> 1), left + (k & 1)];
          if (i >= 0 && i < rows && j >= 0 && j < columns) visit(i, j, value);
        });
      }
    },
  });
  const massWith = (weight: (cell: number) => number): Entries =>
    assemble(pressures, pressures, cells, (k) => [k, k, [2, 1, 1, 2].map((x) => (x * h * weight(k)) / 6)]);
  const [A, B, mass, weightedMass] = [
    assemble(velocities, velocities, 2 * cells, (k) => [
      k - 1,
      k - 1,
      [2, -2, -2, 2].map((x) => (x * viscosity(k >> 1)) / h),
    ]),
    assemble(pressures, velocities, 2 * cells, (k) => [
      k >> 1,
      k - 1,
      (k & 1 ? [1, -1, 3, -3] : [3, -3, 1, -1]).map((x) => x / 4),
    ]),
    massWith(() => 1),
    massWith((cell) => 1 / viscosity(cell)),
  ].map((entries) => arena.own(toCsr(entries)));

  // The step is 2 outside and -2 inside, so the square of its norm is 4.
  const step = new Float64Array(pressures);
  for (let cell = 0; cell < cells; cell++) for (const node of [cell, cell + 1]) step[node] += inside(cell) ? -h : h;
  const { matrix: G, projectedStep: p } = arena.own(interfaceSchur({ mass, weightedMass, step }));
  const S = schurComplement({ first: arena.own(cholesky(A)), coupling: arena.own(transpose(B)), constraint: B });
  return { quotient: energy(S, p) / energy(G, p), squaredError: 1 - dot(step, p) / 4 };
}

type Element = [top: number, left: number, values: number[]];

/** x . A x */
export function energy(A: Operator, x: Float64Array): number {
  const image = new Float64Array(x.length);
  A.apply(x, image);
  return dot(x, image);
}
