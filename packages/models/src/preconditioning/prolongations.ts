import type { FreeNodes } from '@oseen/fem';
import { referenceCells, verticesPerCell } from '@oseen/geometry';
import { toCsr, type SparseMatrix } from '@oseen/linalg';

/** A node of one grid: its unknown, and the two vertices of the next grid that it lies between, which may be one. */
type Visit = (unknown: number, a: number, b: number) => void;

/** Linear functions on a mesh. */
interface Grid {
  /** For each vertex, its unknown or -1. */
  readonly indexOf: Int32Array;
  readonly size: number;
}

/**
 * The interpolations between nested spaces, among their free nodes and from the finest: from linear to quadratic
 * elements, and from each mesh to its uniform refinement, of which the space's mesh has had `refinements`. Other
 * elements than P1 and P2 have none.
 */
export function prolongations(free: FreeNodes, refinements: number): SparseMatrix[] {
  const { mesh, element, reference, cellNodes, nodesPerCell } = free.space;
  if (!referenceCells[mesh.shape].isSimplex || !['P1', 'P2'].includes(element.name)) return [];
  const corners = verticesPerCell(mesh);
  const forEachNode = (visit: Visit): void =>
    cellNodes.forEach((node, k) => {
      const first = Math.floor(k / nodesPerCell) * corners;
      const support = reference.supports?.[k % nodesPerCell] ?? [];
      visit(free.indexOf[node], mesh.cells[first + support[0]], mesh.cells[first + support[support.length - 1]]);
    });
  const matrices: SparseMatrix[] = [];
  let vertices = mesh.points.length / mesh.dimension;
  let grid: Grid = { indexOf: new Int32Array(vertices), size: free.nodes.length };
  if (element.degree === 1) forEachNode((unknown, vertex) => (grid.indexOf[vertex] = unknown));
  else grid = coarsen(grid.size, vertices, forEachNode, matrices);

  let edges = Int32Array.from(edgesOf(refinements > 0 ? mesh.cells : [], corners));
  for (let level = 0; level < refinements; level++) {
    const { indexOf, size } = grid;
    ({ vertices, edges } = unrefine(vertices, edges));
    const [count, halved] = [vertices, edges];
    const forEachVertex = (visit: Visit): void =>
      indexOf.forEach((unknown, k) =>
        k < count ? visit(unknown, k, k) : visit(unknown, halved[2 * (k - count)], halved[2 * (k - count) + 1]),
      );
    grid = coarsen(size, count, forEachVertex, matrices);
  }
  return matrices;
}

function* edgesOf(cells: ArrayLike<number>, corners: number): Iterable<number> {
  for (let first = 0; first < cells.length; first += corners) {
    for (let a = 1; a < corners; a++) for (let b = 0; b < a; b++) yield* [cells[first + a], cells[first + b]];
  }
}

/**
 * The edges of the mesh that was refined, in the order of their midpoints. Its vertices kept their numbers, and no two
 * of them are neighbours any more, so each midpoint has just its own two ends among them.
 */
function unrefine(fineVertices: number, fineEdges: Int32Array): { vertices: number; edges: Int32Array<ArrayBuffer> } {
  let vertices = fineVertices;
  for (let k = 0; k < fineEdges.length; k += 2) vertices = Math.min(vertices, Math.max(fineEdges[k], fineEdges[k + 1]));
  const edges = new Int32Array(2 * (fineVertices - vertices)).fill(-1);
  fineEdges.forEach((end, k) => {
    if (end >= vertices) return;
    const at = 2 * (fineEdges[k ^ 1] - vertices);
    edges[edges[at] < 0 || edges[at] === end ? at : at + 1] = end;
  });
  return { vertices, edges };
}

/** Adds the interpolation from a grid's vertices to the unknowns above it. They keep their order, and so their bandwidth. */
function coarsen(rows: number, vertices: number, forEachNode: (visit: Visit) => void, matrices: SparseMatrix[]): Grid {
  const above = new Int32Array(vertices).fill(-1);
  const ends = new Int32Array(2 * rows);
  forEachNode((unknown, a, b) => {
    if (a === b) above[a] = unknown;
    if (unknown >= 0) [ends[2 * unknown], ends[2 * unknown + 1]] = [a, b];
  });
  let size = 0;
  const numbers = new Int32Array(rows).map((_, row) => (ends[2 * row] === ends[2 * row + 1] ? size++ : -1));
  const indexOf = above.map((unknown) => (unknown < 0 ? -1 : numbers[unknown]));
  matrices.push(
    toCsr({
      rows,
      columns: size,
      forEachEntry: (visit) => ends.forEach((vertex, k) => indexOf[vertex] >= 0 && visit(k >> 1, indexOf[vertex], 0.5)),
    }),
  );
  return { indexOf, size };
}
