import { cellMap, isCurved } from '../maps/mesh-maps.js';
import { verticesPerCell, type Mesh } from '../mesh/mesh.js';
import type { Vector } from '../vector.js';
import { LEAF_SIZE, localityOrder } from './locality-order.js';

/** From the box between `low` and `high` to a stored box, which is three least coordinates and then three greatest. */
function squaredDistance(boxes: Float64Array, box: number, low: Vector, high: Vector): number {
  let sum = 0;
  for (let axis = 0; axis < 3; axis++) {
    const below = boxes[6 * box + axis] - high[axis];
    const above = low[axis] - boxes[6 * box + 3 + axis];
    if (below > 0) sum += below * below;
    else if (above > 0) sum += above * above;
  }
  return sum;
}

/** The multiple of `direction` at which a ray enters a box, or Infinity. */
function entryOfRay(boxes: Float64Array, box: number, origin: Vector, direction: Vector): number {
  let entry = 0;
  let exit = Infinity;
  for (let axis = 0; axis < 3; axis++) {
    const near = (boxes[6 * box + axis + (direction[axis] < 0 ? 3 : 0)] - origin[axis]) / (direction[axis] || 0);
    const far = (boxes[6 * box + axis + (direction[axis] < 0 ? 0 : 3)] - origin[axis]) / (direction[axis] || 0);
    if (near > entry) entry = near;
    if (far < exit) exit = far;
  }
  return entry <= exit ? entry : Infinity;
}

function cellBoxes(mesh: Mesh, order: Int32Array, margin: number): Float64Array {
  const { dimension, points, cells } = mesh;
  const width = verticesPerCell(mesh);
  const boxes = new Float64Array(6 * order.length);
  order.forEach((cell, box) => {
    const controlPoints = isCurved(mesh, cell) ? cellMap(mesh, cell).controlPoints() : undefined;
    for (let axis = 0; axis < dimension; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let k = 0; k < (controlPoints?.length ?? width); k++) {
        const x = controlPoints ? controlPoints[k][axis] : points[cells[cell * width + k] * dimension + axis];
        low = Math.min(low, x);
        high = Math.max(high, x);
      }
      boxes[6 * box + axis] = low - margin * (high - low);
      boxes[6 * box + 3 + axis] = high + margin * (high - low);
    }
  });
  return boxes;
}

/** Bounding boxes of the halves, quarters, ... of the locality order. Node n has the children 2n and 2n + 1. */
export class BoxTree {
  private readonly order: Int32Array;
  private readonly cellBoxes: Float64Array;
  private readonly boxes: Float64Array;

  /** Each cell's box grows by `margin` times its size. */
  constructor(mesh: Mesh, margin: number) {
    this.order = localityOrder(mesh);
    this.cellBoxes = cellBoxes(mesh, this.order, margin);
    const depth = Math.max(0, Math.ceil(Math.log2(this.order.length / LEAF_SIZE)));
    this.boxes = new Float64Array(6 * 2 ** (depth + 1));
    this.bound(1, 0, this.order.length);
  }

  /**
   * Visits the cells that may lie within a distance of the point, nearer boxes first. Each visit returns the squared
   * distance that is still of interest; a negative one ends the search.
   */
  search(point: Vector, squaredReach: number, visit: (cell: number) => number): void {
    this.nearestFirst((boxes, box) => squaredDistance(boxes, box, point, point), squaredReach, visit);
  }

  /** Visits the cells that a ray may hit. Each visit returns the multiple of `direction` that is still of interest. */
  searchAlong(origin: Vector, direction: Vector, visit: (cell: number) => number): void {
    this.nearestFirst((boxes, box) => entryOfRay(boxes, box, origin, direction), Number.MAX_VALUE, visit);
  }

  /** Visits the cells that may meet the box from `low` to `high`. */
  searchBox(low: Vector, high: Vector, visit: (cell: number) => void): void {
    this.nearestFirst(
      (boxes, box) => squaredDistance(boxes, box, low, high),
      0,
      (cell) => (visit(cell), 0),
    );
  }

  private nearestFirst(
    gap: (boxes: Float64Array, box: number) => number,
    reach: number,
    visit: (cell: number) => number,
  ): void {
    const descend = (node: number, begin: number, end: number): void => {
      if (end - begin <= LEAF_SIZE) {
        for (let i = begin; i < end && reach >= 0; i++)
          if (gap(this.cellBoxes, i) <= reach) reach = visit(this.order[i]);
        return;
      }
      const middle = (begin + end) >> 1;
      const left = gap(this.boxes, 2 * node);
      const right = gap(this.boxes, 2 * node + 1);
      if (left <= right && left <= reach) descend(2 * node, begin, middle);
      if (right <= reach) descend(2 * node + 1, middle, end);
      if (left > right && left <= reach) descend(2 * node, begin, middle);
    };
    descend(1, 0, this.order.length);
  }

  private bound(node: number, begin: number, end: number): void {
    if (end - begin <= LEAF_SIZE) return this.enclose(node, this.cellBoxes, begin, end);
    this.bound(2 * node, begin, (begin + end) >> 1);
    this.bound(2 * node + 1, (begin + end) >> 1, end);
    this.enclose(node, this.boxes, 2 * node, 2 * node + 2);
  }

  private enclose(node: number, parts: Float64Array, begin: number, end: number): void {
    for (let k = 0; k < 6; k++) {
      let bound = parts[6 * begin + k];
      for (let i = begin + 1; i < end; i++)
        bound = k < 3 ? Math.min(bound, parts[6 * i + k]) : Math.max(bound, parts[6 * i + k]);
      this.boxes[6 * node + k] = bound;
    }
  }
}
