import { blockMatrix, sharedBlock, SparseMatrix, toCsr, transpose, type Entries, type Operator } from '@oseen/linalg';
import type { Arena } from '@oseen/kernels';
import { gridMatrix } from '@oseen/tools/testing';

export function applied(operator: Operator, x: Float64Array): Float64Array {
  const y = new Float64Array(operator.rows).fill(NaN);
  operator.apply(x, y);
  return y;
}

/** The same scalar matrix for each of several components. */
export function forComponents(components: number, entries: Entries): SparseMatrix {
  using scalar = toCsr(entries);
  const matrix = new SparseMatrix(scalar.pattern, sharedBlock(components));
  matrix.values.set(scalar.values);
  return matrix;
}

/** The Kronecker product, in which the first factor's index runs fastest. */
export const tensor = (first: Entries, second: Entries): Entries => ({
  rows: first.rows * second.rows,
  columns: first.columns * second.columns,
  forEachEntry: (visit) =>
    second.forEachEntry((k, l, outer) =>
      first.forEachEntry((i, j, inner) => visit(k * first.rows + i, l * first.columns + j, outer * inner)),
    ),
});

/** The Laplacian of biquadratic elements with free edges, on a square whose cells shrink towards two of them. */
export function gradedQuadratic(cells: number): Entries {
  const vertex = (k: number): number => 20 ** (k / cells);
  const assembled = (element: number[], power: number): Entries => ({
    rows: 2 * cells + 1,
    columns: 2 * cells + 1,
    forEachEntry(visit) {
      for (let k = 0; k < cells; k++) {
        const factor = (vertex(k + 1) - vertex(k)) ** power;
        element.forEach((value, e) => visit(2 * k + Math.floor(e / 3), 2 * k + (e % 3), factor * value));
      }
    },
  });
  const [stiffness, mass] = [
    assembled([7, -8, 1, -8, 16, -8, 1, -8, 7], -1),
    assembled([4, 2, -1, 2, 16, 2, -1, 2, 4], 1),
  ];
  const terms = [tensor(stiffness, mass), tensor(mass, stiffness)];
  return { ...terms[0], forEachEntry: (visit) => terms.forEach((term) => term.forEachEntry(visit)) };
}

/** An Oseen system on a staggered grid of n by n cells, open on two sides so that the pressure is unique. */
export function oseenSystem(arena: Arena, n: number) {
  const A = arena.own(forComponents(2, gridMatrix({ points: [n, n], peclet: 0.7, reaction: 0.3 })));
  const forEachEntry: Entries['forEachEntry'] = (visit) => {
    for (let cell = 0; cell < n * n; cell++) {
      for (const axis of [0, 1]) visit(cell, 2 * cell + axis, 1);
      if (cell % n > 0) visit(cell, 2 * (cell - 1), -1);
      if (cell >= n) visit(cell, 2 * (cell - n) + 1, -1);
    }
  };
  const B = arena.own(toCsr({ rows: n * n, columns: A.rows, forEachEntry }));
  const gradient = arena.own(transpose(B));
  return { A, B, gradient, system: blockMatrix([[A, gradient], [B]]) };
}
