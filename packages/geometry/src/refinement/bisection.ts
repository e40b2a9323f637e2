import { withRoom } from '../arrays.js';
import { isCurved } from '../maps/mesh-maps.js';
import { checkCellLimit, MeshError } from '../mesh/mesh-error.js';
import { checkCells, sortedSet } from '../mesh/mesh-input.js';
import { cellCount, vertexCount, verticesPerCell, type Mesh } from '../mesh/mesh.js';
import { referenceCells } from '../mesh/reference-cell.js';
import { FineVertices } from './fine-vertices.js';
import { isFlattened } from './flattened.js';
import { inherit, type Children, type Refinement } from './refinement.js';

/** Simplices that are being bisected. Cells of the coarse mesh keep their numbers, which pass to one of their halves. */
class Bisection {
  private readonly vertices: FineVertices;
  private readonly width: number;
  private readonly edges: readonly (readonly number[])[];
  private cells: Int32Array;
  private parents: Int32Array;
  private count: number;
  /** For each vertex, where its list in `links` starts, or 0. It lists every cell that has or had the vertex. */
  private heads: Int32Array;
  /** Pairs of a cell and the place of the next pair. */
  private links: Int32Array;
  private linksEnd = 2;
  /** Cells that may have a vertex hanging on an edge. */
  private readonly suspects: number[] = [];
  private readonly ends = new Int32Array(2);

  constructor(private readonly coarse: Mesh) {
    this.vertices = new FineVertices(coarse);
    this.width = verticesPerCell(coarse);
    this.edges = referenceCells[coarse.shape].edges;
    this.cells = coarse.cells.slice();
    this.count = cellCount(coarse);
    this.parents = new Int32Array(this.count).map((_, cell) => cell);
    this.heads = new Int32Array(vertexCount(coarse));
    this.links = new Int32Array(2 + 2 * coarse.cells.length);
    coarse.cells.forEach((vertex, k) => this.link(vertex, Math.floor(k / this.width)));
  }

  /** Cuts a cell in two through the midpoint of its longest edge. */
  bisect(cell: number): void {
    const { width, vertices } = this;
    checkCellLimit(this.count + 1, 'The refined mesh');
    const edge = this.longestEdge(cell);
    const known = vertices.count;
    const ends = this.endsOf(cell, edge);
    const middle = vertices.meanOf(ends);
    if (middle === known) this.suspectCellsAround(ends[0], ends[1]);

    const twin = this.count++;
    const cells = (this.cells = withRoom(this.cells, this.count * width));
    cells.copyWithin(twin * width, cell * width, (cell + 1) * width);
    cells[cell * width + edge[1]] = cells[twin * width + edge[0]] = middle;
    this.parents = withRoom(this.parents, this.count);
    this.parents[twin] = this.parents[cell];
    this.link(middle, cell);
    for (let k = 0; k < width; k++) this.link(cells[twin * width + k], twin);
    this.suspects.push(cell, twin);
  }

  /**
   * Bisects until no vertex hangs, and no child of a curved cell is flattened. Two cells cut their common facet alike,
   * because each takes its longest edge first.
   */
  close(): void {
    for (let cell = this.suspects.pop(); cell !== undefined; cell = this.suspects.pop()) {
      if (this.needsCut(cell)) this.bisect(cell);
    }
  }

  /** The cells, sorted by parent. */
  children(): Children {
    const { coarse, count, parents, width } = this;
    const starts = new Int32Array(cellCount(coarse) + 1);
    for (let cell = 0; cell < count; cell++) starts[parents[cell] + 1]++;
    for (let parent = 1; parent < starts.length; parent++) starts[parent] += starts[parent - 1];
    const next = starts.slice();
    const cells = new Int32Array(count * width);
    for (let cell = 0; cell < count; cell++) {
      const child = next[parents[cell]]++;
      for (let k = 0; k < width; k++) cells[child * width + k] = this.cells[cell * width + k];
    }
    return { shape: coarse.shape, vertices: this.vertices, cells, starts };
  }

  private needsCut(cell: number): boolean {
    const { coarse, vertices, width } = this;
    if (this.edges.some((edge) => vertices.hasMeanOf(this.endsOf(cell, edge)))) return true;
    const parent = this.parents[cell];
    if (!isCurved(coarse, parent)) return false;
    return isFlattened(coarse, parent, vertices, [...this.cells.subarray(cell * width, (cell + 1) * width)]);
  }

  /** The vertices of a local edge in ascending order, until the next call. */
  private endsOf(cell: number, edge: readonly number[]): Int32Array {
    const a = this.cells[cell * this.width + edge[0]];
    const b = this.cells[cell * this.width + edge[1]];
    this.ends[0] = Math.min(a, b);
    this.ends[1] = Math.max(a, b);
    return this.ends;
  }

  /** Of equally long edges, that with the lowest vertices: an order on which all cells agree. */
  private longestEdge(cell: number): readonly number[] {
    const { dimension } = this.coarse;
    const { points } = this.vertices;
    let [longest, greatest, first, second] = [this.edges[0], -1, 0, 0];
    for (const edge of this.edges) {
      const ends = this.endsOf(cell, edge);
      let squared = 0;
      for (let axis = 0; axis < dimension; axis++) {
        squared += (points[ends[0] * dimension + axis] - points[ends[1] * dimension + axis]) ** 2;
      }
      if ((squared - greatest || first - ends[0] || second - ends[1]) < 0) continue;
      [longest, greatest, first, second] = [edge, squared, ends[0], ends[1]];
    }
    return longest;
  }

  private link(vertex: number, cell: number): void {
    this.heads = withRoom(this.heads, vertex + 1);
    this.links = withRoom(this.links, this.linksEnd + 2);
    this.links[this.linksEnd] = cell;
    this.links[this.linksEnd + 1] = this.heads[vertex];
    this.heads[vertex] = this.linksEnd;
    this.linksEnd += 2;
  }

  /** Walks the lists of both ends in step, so that a vertex of very many cells costs no more than its neighbour. */
  private suspectCellsAround(a: number, b: number): void {
    const { heads, links, cells, width } = this;
    let [fromA, fromB] = [heads[a], heads[b]];
    while (fromA > 0 && fromB > 0) [fromA, fromB] = [links[fromA + 1], links[fromB + 1]];
    const [rarer, other] = fromA === 0 ? [a, b] : [b, a];
    for (let link = heads[rarer]; link > 0; link = links[link + 1]) {
      const cell = links[link];
      for (let k = 0; k < width; k++) if (cells[cell * width + k] === other) this.suspects.push(cell);
    }
  }
}

/**
 * Bisects each marked triangle or tetrahedron through its longest edge, and as many others as keep the mesh conforming
 * (Rivara, Int. J. Numer. Methods Eng. 20, 1984). It takes `dimension` rounds to halve the size of a cell. Tags and
 * curves are kept as in `refineUniformly`. The result depends on the mesh alone, and not on how that was made.
 */
export function refineLocally(coarse: Mesh, marked: ArrayLike<number>): Refinement {
  if (!referenceCells[coarse.shape].isSimplex) {
    throw new MeshError(
      `Local refinement needs triangles or tetrahedra, and each cell here is a ${coarse.shape}. ` +
        'Split them into simplices first, or refine uniformly.',
    );
  }
  checkCells(coarse, marked, 'Local refinement');
  const bisection = new Bisection(coarse);
  for (const cell of sortedSet(marked)) bisection.bisect(cell);
  bisection.close();
  return inherit(coarse, bisection.children());
}
