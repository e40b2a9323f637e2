export interface GridProblem {
  /** Points along each axis. */
  readonly points: readonly number[];
  /** The cell Peclet number of a wind along the diagonal, in central differences. Above 1 there is no M-matrix. */
  readonly peclet?: number;
  /** Added to the diagonal. */
  readonly reaction?: number;
  /** Insulated walls, which make the constants a null space, instead of walls at zero. */
  readonly neumann?: boolean;
}

export interface EntryList {
  readonly rows: number;
  readonly columns: number;
  forEachEntry(visit: (row: number, column: number, value: number) => void): void;
}

/** The finite difference matrix of convection and diffusion on a grid of unit spacing, for `toCsr`. */
export function gridMatrix({ points, peclet = 0, reaction = 0, neumann = false }: GridProblem): EntryList {
  const rows = points.reduce((product, count) => product * count);
  return {
    rows,
    columns: rows,
    forEachEntry(visit) {
      for (let i = 0; i < rows; i++) {
        let [diagonal, stride] = [reaction, 1];
        for (const count of points) {
          for (let side = -1; side <= 1; side += 2) {
            const neighbor = (Math.floor(i / stride) % count) + side;
            const inside = neighbor >= 0 && neighbor < count;
            if (inside) visit(i, i + side * stride, side * peclet - 1);
            if (inside || !neumann) diagonal += 1 - side * peclet;
          }
          stride *= count;
        }
        visit(i, i, diagonal);
      }
    },
  };
}

/** |b - A x| / |b|, from the entries alone. */
export function relativeResidual(A: EntryList, b: Float64Array, x: Float64Array): number {
  const r = b.slice();
  A.forEachEntry((row, column, value) => (r[row] -= value * x[column]));
  const square = (vector: Float64Array): number => vector.reduce((sum, value) => sum + value * value, 0);
  return Math.sqrt(square(r) / square(b));
}
