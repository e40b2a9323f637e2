import { withRoom } from '../arrays.js';
import { vertexCount, type Mesh } from '../mesh/mesh.js';
import { TupleIndex } from '../mesh/tuple-index.js';

/** The vertices of a mesh, followed by new ones that are each the mean of some before it. */
export class FineVertices {
  count: number;
  /** Coordinates as if all cells were straight, with room to spare. */
  points: Float64Array;
  private readonly firstNew: number;
  /** By the number of vertices that a mean is taken of. */
  private readonly means: ({ tuples: TupleIndex; vertices: number[] } | undefined)[] = [];
  /** For each new vertex, the width and the number of its tuple. */
  private origins = new Int32Array(0);

  constructor(private readonly coarse: Mesh) {
    this.count = this.firstNew = vertexCount(coarse);
    this.points = coarse.points.slice();
  }

  /** The vertex at the mean of these, which is added if it is new. */
  meanOf(sources: ArrayLike<number>): number {
    const width = sources.length;
    if (width === 1) return sources[0];
    const { tuples, vertices } = (this.means[width] ??= { tuples: new TupleIndex(width), vertices: [] });
    const tuple = tuples.add(sources);
    if (tuple < vertices.length) return vertices[tuple];

    const { dimension } = this.coarse;
    const vertex = this.count++;
    const slot = 2 * (vertex - this.firstNew);
    vertices.push(vertex);
    this.origins = withRoom(this.origins, slot + 2);
    this.origins[slot] = width;
    this.origins[slot + 1] = tuple;
    const points = (this.points = withRoom(this.points, this.count * dimension));
    for (let axis = 0; axis < dimension; axis++) {
      let sum = 0;
      for (let k = 0; k < width; k++) sum += points[sources[k] * dimension + axis];
      points[vertex * dimension + axis] = sum / width;
    }
    return vertex;
  }

  hasMeanOf(sources: ArrayLike<number>): boolean {
    return (this.means[sources.length]?.tuples.find(sources) ?? -1) >= 0;
  }

  /** The weights of a coarse cell's `corners` in a vertex that lies in that cell. */
  placeIn(corners: readonly number[], vertex: number): number[] {
    if (vertex < this.firstNew) return corners.map((corner) => Number(corner === vertex));
    const slot = 2 * (vertex - this.firstNew);
    const [width, tuple] = [this.origins[slot], this.origins[slot + 1]];
    const sources = this.means[width]?.tuples.tuples() ?? [];
    const place = corners.map(() => 0);
    for (let i = tuple * width; i < (tuple + 1) * width; i++) {
      this.placeIn(corners, sources[i]).forEach((weight, k) => (place[k] += weight / width));
    }
    return place;
  }
}
