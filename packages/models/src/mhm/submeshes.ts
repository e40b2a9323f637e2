import { facetNodes, functionSpace, lagrange, nodePoint, type FunctionSpace } from '@oseen/fem';
import { cellCount, cellPosition, createMesh, refineUniformly, vertexCount, type Mesh } from '@oseen/geometry';

const splitTriangles: Mesh[] = [];

/** The reference triangle, split `depth` times. Its boundary k is its facet k. */
function splitTriangle(depth: number): Mesh {
  const boundaries = [0, 1, 2].map((id) => ({ id, facets: [(id + 1) % 3, (id + 2) % 3] }));
  return (splitTriangles[depth] ??=
    depth === 0
      ? createMesh({ dimension: 2, points: [0, 0, 1, 0, 0, 1], cells: [0, 1, 2], boundaries })
      : refineUniformly(splitTriangle(depth - 1)).mesh);
}

/** The nodes of one submesh, numbered alike in every cell of a depth. */
export interface LocalNodes {
  readonly space: FunctionSpace;
  /** For each facet of the coarse cell, the nodes on it from its first vertex to its second. */
  readonly traces: readonly Int32Array[];
}

const known = new Map<string, LocalNodes>();

export function localNodes(depth: number, degree: number): LocalNodes {
  const key = [depth, degree].join();
  let nodes = known.get(key);
  if (!nodes) {
    const space = functionSpace(splitTriangle(depth), lagrange(degree));
    const barycentric = (node: number): number[] => {
      const [x, y] = nodePoint(space, node);
      return [1 - x - y, x, y];
    };
    const traces = space.mesh.boundaries.map(({ facets }, k) =>
      facetNodes(space, facets).sort((a, b) => barycentric(a)[(k + 2) % 3] - barycentric(b)[(k + 2) % 3]),
    );
    known.set(key, (nodes = { space, traces }));
  }
  return nodes;
}

/** The submeshes of some coarse cells as one mesh, in which they share no vertex, and so no unknown. */
export interface Submeshes {
  readonly mesh: Mesh;
  /** The coarse cell of each of its cells. */
  readonly parents: Int32Array;
  /** Its facets on those of the coarse facets that it has. */
  facetsOf(coarse: Iterable<number>): Int32Array;
  /** For each local node of a coarse cell, its number in a Lagrange space on the mesh. */
  nodesOf(space: FunctionSpace, cell: number): Int32Array;
}

export function submeshes(coarse: Mesh, depths: Int32Array, chosen: Iterable<number> = depths.keys()): Submeshes {
  const [points, cells, parents]: number[][] = [[], [], []];
  const firstCells = new Map<number, number>();
  for (const cell of chosen) {
    const [part, place, first] = [splitTriangle(depths[cell]), cellPosition(coarse, cell), points.length / 2];
    firstCells.set(cell, parents.length);
    for (let v = 0; v < vertexCount(part); v++) points.push(...place([...part.points.subarray(2 * v, 2 * v + 2)]));
    for (const vertex of part.cells) cells.push(first + vertex);
    for (let k = 0; k < cellCount(part); k++) parents.push(cell);
  }
  const facetsOf = (facets: Iterable<number>): Int32Array =>
    Int32Array.from(
      [...facets].flatMap((facet) => {
        const cell = Math.floor(facet / 3);
        const first = firstCells.get(cell);
        if (first === undefined) return [];
        return Array.from(splitTriangle(depths[cell]).boundaries[facet % 3].facets, (own) => 3 * first + own);
      }),
    );
  const boundaries = coarse.boundaries.map((boundary) => ({ ...boundary, facets: facetsOf(boundary.facets) }));
  return {
    mesh: { ...createMesh({ dimension: 2, points, cells }), boundaries },
    parents: Int32Array.from(parents),
    facetsOf,
    nodesOf({ cellNodes, nodesPerCell, element }, cell) {
      const { space } = localNodes(depths[cell], element.degree);
      const [nodes, first] = [new Int32Array(space.nodeCount), (firstCells.get(cell) ?? NaN) * nodesPerCell];
      space.cellNodes.forEach((node, place) => (nodes[node] = cellNodes[first + place]));
      return nodes;
    },
  };
}
