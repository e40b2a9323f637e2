import { assembleMatrix, cellDiameter, discontinuous, Field, functionSpace, grad, inner } from '@oseen/fem';
import { laplacian, pow, type Expression, type Form } from '@oseen/fem';
import type { Mesh } from '@oseen/geometry';
import { symmetricEigen } from '@oseen/linalg';

/** On each cell, the largest C with C h^2 |Lap v|^2 <= |grad v|^2 for the Lagrange functions of a degree from 2 up. */
export function inverseEstimate(mesh: Mesh, degree: number): Field {
  const [space, constants] = [degree, 0].map((k) => functionSpace(mesh, discontinuous(k)));
  // Without its last function, a cell's basis spans the polynomials up to a constant.
  const n = space.nodesPerCell - 1;
  const places = new Int32Array(space.nodeCount);
  space.cellNodes.forEach((node, place) => (places[node] = place));
  const blocksOf = (form: (v: Expression, w: Expression) => Form): ((cell: number) => Float64Array) => {
    const blocks = new Float64Array(constants.size * n * n);
    using matrix = assembleMatrix(space, space, form);
    matrix.forEachEntry((row, column, value) => {
      const [cell, i, j] = [Math.floor(places[row] / (n + 1)), places[row] % (n + 1), places[column] % (n + 1)];
      if (i < n && j < n) blocks[(cell * n + i) * n + j] = value;
    });
    return (cell) => blocks.subarray(cell * n * n, (cell + 1) * n * n);
  };
  const bending = blocksOf((v, w) => [laplacian(v).times(laplacian(w).times(pow(cellDiameter(mesh), 2)))]);
  const stiffness = blocksOf((v, w) => [inner(grad(v), grad(w))]);
  const estimate = new Field(constants);
  constants.cellNodes.forEach((node, cell) => {
    const { values } = symmetricEigen(n, bending(cell), { mass: stiffness(cell), vectors: false });
    estimate.values[node] = 1 / Math.max(...values);
  });
  return estimate;
}
