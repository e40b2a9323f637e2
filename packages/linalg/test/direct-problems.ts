import { fromTriplets } from '@oseen/linalg';
import { maxDifference, randomVector } from '@oseen/tools/testing';

/** The entries of the 7-point Laplacian on a box of cells, with nothing fixed. */
export function neumannEntries(...sizes) {
  const n = sizes.reduce((a, b) => a * b);
  const entries = [];
  for (let axis = 0, stride = 1; axis < sizes.length; stride *= sizes[axis++]) {
    for (let i = 0; i < n; i++) {
      if (Math.floor(i / stride) % sizes[axis] === sizes[axis] - 1) continue;
      const [j, w] = [i + stride, 1 + Math.sin(i) / 2];
      entries.push([i, i, w], [j, j, w], [i, j, -w], [j, i, -w]);
    }
  }
  return { n, entries };
}

export function laplacian(...sizes) {
  const { n, entries } = neumannEntries(...sizes);
  return fromTriplets(n, n, [...entries, [0, 0, 1]]);
}

/** Enclosed Oseen flow on a staggered grid. The pressures come last, have no diagonal, and lack a gauge. */
export function enclosedFlowEntries(cells, viscosity, wind = 0) {
  const faces = cells * (cells - 1);
  const entries = [];
  for (const axis of [0, 1]) {
    const face = (a, b) => axis * faces + a * cells + b;
    const pressure = (a, b) => 2 * faces + (axis ? a * cells + b : b * cells + a);
    for (let a = 0; a < cells - 1; a++) {
      for (let b = 0; b < cells; b++) {
        const u = face(a, b);
        entries.push([u, u, 4 * viscosity]);
        for (const side of [-1, 1]) {
          if (a + side >= 0 && a + side < cells - 1) entries.push([u, face(a + side, b), side * wind - viscosity]);
          if (b + side >= 0 && b + side < cells) entries.push([u, face(a, b + side), (side * wind) / 3 - viscosity]);
          const p = pressure(a + (side + 1) / 2, b);
          entries.push([u, p, side / cells], [p, u, side / cells]);
        }
      }
    }
  }
  return { n: 2 * faces + cells ** 2, firstPressure: 2 * faces, entries };
}

export function solveWith(inverse, b) {
  const x = new Float64Array(b.length).fill(NaN);
  inverse.apply(b, x);
  return x;
}

/** Solves for a known solution, and recomputes the largest residual, relative to the magnitudes in its row. */
export function residualOf(matrix, inverse) {
  const [b, product, size] = [0, 0, 0].map(() => new Float64Array(matrix.rows));
  const exact = randomVector(matrix.rows);
  matrix.forEachEntry((i, j, value) => (b[i] += value * exact[j]));
  const x = solveWith(inverse, b);
  matrix.forEachEntry((i, j, value) => {
    product[i] += value * x[j];
    size[i] += Math.abs(value);
  });
  const relative = (vector) => vector.map((value, i) => value / size[i]);
  return maxDifference(relative(product), relative(b));
}
