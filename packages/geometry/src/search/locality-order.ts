import { cellCount, verticesPerCell, type Mesh } from '../mesh/mesh.js';
import { perMesh } from '../mesh/per-mesh.js';

/** Ranges of the order are halved until they hold no more cells than this. */
export const LEAF_SIZE = 6;

/** Each cell's vertex sum, from the first vertex so that single precision suffices, padded to three entries. */
function cellPositions(mesh: Mesh): Float32Array {
  const { dimension, points, cells } = mesh;
  const width = verticesPerCell(mesh);
  const positions = new Float32Array(3 * cellCount(mesh));
  for (let cell = 0; 3 * cell < positions.length; cell++) {
    for (let axis = 0; axis < dimension; axis++) {
      let sum = 0;
      for (let k = 0; k < width; k++) sum += points[cells[cell * width + k] * dimension + axis] - points[axis];
      positions[3 * cell + axis] = sum;
    }
  }
  return positions;
}

/** The axis along which a range spreads most, judged from a sample. */
function longestAxis(positions: Float32Array, begin: number, end: number): number {
  const stride = 3 * (((end - begin) >> 5) | 1);
  let best = 0;
  let longest = 0;
  for (let axis = 0; axis < 3; axis++) {
    let low = positions[3 * begin + axis];
    let high = low;
    for (let i = 3 * begin + axis; i < 3 * end; i += stride) {
      if (positions[i] < low) low = positions[i];
      if (positions[i] > high) high = positions[i];
    }
    if (high - low <= longest) continue;
    longest = high - low;
    best = axis;
  }
  return best;
}

/** Hoare's selection: moves the lower half of a range along `axis` to its front. */
function splitAtMedian(positions: Float32Array, order: Int32Array, begin: number, end: number, axis: number): void {
  const middle = (begin + end) >> 1;
  for (let left = begin, right = end - 1; left < right;) {
    const pivot = positions[3 * middle + axis];
    let i = left;
    let j = right;
    while (i <= j) {
      while (positions[3 * i + axis] < pivot) i++;
      while (positions[3 * j + axis] > pivot) j--;
      if (i > j) break;
      for (let k = 0; k < 3; k++) {
        const coordinate = positions[3 * i + k];
        positions[3 * i + k] = positions[3 * j + k];
        positions[3 * j + k] = coordinate;
      }
      const cell = order[i];
      order[i++] = order[j];
      order[j--] = cell;
    }
    if (j < middle) left = i;
    if (middle < i) right = j;
  }
}

/** The cells in the order of the leaves of a k-d tree, so that a run of them is compact. Computed once for a mesh. */
export const localityOrder: (mesh: Mesh) => Int32Array = perMesh((mesh) => {
  const positions = cellPositions(mesh);
  const order = new Int32Array(cellCount(mesh)).map((_, cell) => cell);
  const sort = (begin: number, end: number): void => {
    if (end - begin <= LEAF_SIZE) return;
    splitAtMedian(positions, order, begin, end, longestAxis(positions, begin, end));
    sort(begin, (begin + end) >> 1);
    sort((begin + end) >> 1, end);
  };
  sort(0, order.length);
  return order;
});
