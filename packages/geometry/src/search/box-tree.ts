import { verticesPerCell, type Mesh } from '../mesh.js';
import type { Vector } from '../vector.js';
import { LEAF_SIZE, localityOrder } from './locality-order.js';

/** Bounding boxes of the halves, quarters, ... of the locality order. Node n has the children 2n and 2n + 1. */
export class BoxTree {
  private readonly order: Int32Array;
  /** Per node, three least coordinates and then three greatest. */
  private readonly boxes: Float64Array;

  /** Each leaf's box grows by `margin` times its size. */
  constructor(
    private readonly mesh: Mesh,
    private readonly margin: number,
  ) {
    this.order = localityOrder(mesh);
    const depth = Math.max(0, Math.ceil(Math.log2(this.order.length / LEAF_SIZE)));
    this.boxes = new Float64Array(6 * 2 ** (depth + 1));
    this.bound(1, 0, this.order.length);
  }

  /**
   * Visits the cells that may lie within a distance of the point, nearer boxes first. Each visit returns the squared
   * distance that is still of interest; a negative one ends the search.
   */
  search(point: Vector, squaredReach: number, visit: (cell: number) => number): void {
    const descend = (node: number, begin: number, end: number): void => {
      if (end - begin <= LEAF_SIZE) {
        for (let i = begin; i < end && squaredReach >= 0; i++) squaredReach = visit(this.order[i]);
        return;
      }
      const middle = (begin + end) >> 1;
      const left = this.squaredDistance(2 * node, point);
      const right = this.squaredDistance(2 * node + 1, point);
      if (left <= right && left <= squaredReach) descend(2 * node, begin, middle);
      if (right <= squaredReach) descend(2 * node + 1, middle, end);
      if (left > right && left <= squaredReach) descend(2 * node, begin, middle);
    };
    descend(1, 0, this.order.length);
  }

  private squaredDistance(node: number, point: Vector): number {
    let sum = 0;
    for (let axis = 0; axis < 3; axis++) {
      const below = this.boxes[6 * node + axis] - point[axis];
      const above = point[axis] - this.boxes[6 * node + 3 + axis];
      if (below > 0) sum += below * below;
      else if (above > 0) sum += above * above;
    }
    return sum;
  }

  private bound(node: number, begin: number, end: number): void {
    if (end - begin <= LEAF_SIZE) return this.boundLeaf(node, begin, end);
    const { boxes } = this;
    this.bound(2 * node, begin, (begin + end) >> 1);
    this.bound(2 * node + 1, (begin + end) >> 1, end);
    for (let k = 0; k < 6; k++) {
      boxes[6 * node + k] = (k < 3 ? Math.min : Math.max)(boxes[12 * node + k], boxes[12 * node + 6 + k]);
    }
  }

  private boundLeaf(node: number, begin: number, end: number): void {
    const { dimension, points, cells } = this.mesh;
    const width = verticesPerCell(this.mesh);
    for (let axis = 0; axis < dimension; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let i = begin; i < end; i++) {
        for (let k = 0; k < width; k++) {
          const x = points[cells[this.order[i] * width + k] * dimension + axis];
          low = Math.min(low, x);
          high = Math.max(high, x);
        }
      }
      const padding = this.margin * (high - low);
      this.boxes[6 * node + axis] = low - padding;
      this.boxes[6 * node + 3 + axis] = high + padding;
    }
  }
}
