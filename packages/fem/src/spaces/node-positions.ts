import { cellCount, verticesPerCell, type Mesh } from '@oseen/geometry';
import type { ReferenceElement } from '../elements/element.js';
import { lagrange } from '../elements/lagrange.js';

/** The images of an element's nodes under each cell's map. */
export function nodePositions(
  mesh: Mesh,
  element: ReferenceElement,
  cellNodes: Int32Array,
  nodeCount: number,
): Float64Array {
  const { dimension } = mesh;
  const corners = verticesPerCell(mesh);
  const points = new Float64Array(nodeCount * dimension);
  const controls = new Float64Array(10 * dimension);
  const shapes = (degree: number): number[][] =>
    element.nodes.map((node) => lagrange(degree).on(mesh.shape).tabulate(node));

  const place = (cell: number, weights: number[][]): void => {
    for (let v = 0; v < corners; v++) {
      for (let axis = 0; axis < dimension; axis++) {
        controls[v * dimension + axis] = mesh.points[mesh.cells[cell * corners + v] * dimension + axis];
      }
    }
    for (let i = 0; i < weights.length; i++) {
      for (let axis = 0; axis < dimension; axis++) {
        let sum = 0;
        for (let k = 0; k < weights[i].length; k++) sum += weights[i][k] * controls[k * dimension + axis];
        points[cellNodes[cell * weights.length + i] * dimension + axis] = sum;
      }
    }
  };

  const linear = shapes(1);
  for (let cell = 0; cell < cellCount(mesh); cell++) place(cell, linear);
  if (mesh.curved) {
    const { cells, midpoints } = mesh.curved;
    const quadratic = shapes(2);
    const perCell = midpoints.length / cells.length;
    cells.forEach((cell, k) => {
      controls.set(midpoints.subarray(k * perCell, (k + 1) * perCell), corners * dimension);
      place(cell, quadratic);
    });
  }
  return points;
}
