import { boxMesh, cellCount, refineLocally } from '@oseen/geometry';
import type { Benchmark } from './figures.js';

/** Bisects every twentieth tetrahedron of a cube with `n` bricks each way. */
function bisectCube(n: number): { cells: number; seconds: number } {
  const mesh = boxMesh({ size: [1, 1, 1], cells: [n, n, n] });
  const marked = new Int32Array(Math.floor(cellCount(mesh) / 20)).map((_, k) => 20 * k);
  const start = performance.now();
  refineLocally(mesh, marked);
  return { cells: cellCount(mesh), seconds: (performance.now() - start) / 1000 };
}

export const bisection: Benchmark = async function* () {
  const [, small, large] = [16, 28, 56].map(bisectCube);
  yield { label: 'bisecting 5% of 1.05 million tetrahedra: seconds', value: large.seconds };
  yield {
    label: 'time per cell, over that of a mesh an eighth the size',
    value: large.seconds / large.cells / (small.seconds / small.cells),
    atMost: 2,
  };
};
