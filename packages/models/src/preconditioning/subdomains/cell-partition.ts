import { facetNodes, nodePoint, type FreeNodes } from '@oseen/fem';
import {
  boundingBox,
  cellCount,
  facetsPerCell,
  facetVertices,
  topology,
  verticesPerCell,
  type Mesh,
} from '@oseen/geometry';
import { partition, patternOf, type SparsityPattern } from '@oseen/linalg';
import { connectedPieces } from '@oseen/linalg/internal';
import type { InterfaceChain } from '@oseen/preconditioners';

function cellGraph(mesh: Mesh): SparsityPattern {
  const [cells, sides] = [cellCount(mesh), facetsPerCell(mesh)];
  return patternOf(cells, cells, (visit) =>
    topology(mesh).neighbors.forEach(
      (other, facet) => other >= 0 && visit(Math.floor(facet / sides), Math.floor(other / sides)),
    ),
  );
}

/** Each cell's subdomain. These have nearly equal numbers of cells, and hang together by facets. */
export function cellPartition(mesh: Mesh, subdomains: number): Int32Array {
  using graph = cellGraph(mesh);
  return partition(graph, subdomains);
}

/** The planes that cut a mesh's bounding box into equal boxes, `count` along each axis. */
export function boxLines(mesh: Mesh, count: number): number[][] {
  const { min, max } = boundingBox(mesh);
  return min.map((low, axis) => Array.from({ length: count + 1 }, (_, k) => low + (k * (max[axis] - low)) / count));
}

/** Each cell's subdomain, which is a connected piece of the cells whose centres lie in one of those boxes. */
export function boxPartition(mesh: Mesh, count: number): Int32Array {
  const [lines, corners] = [boxLines(mesh, count), verticesPerCell(mesh)];
  const box = new Int32Array(cellCount(mesh)).map((_, cell) => {
    const vertices = mesh.cells.subarray(cell * corners, (cell + 1) * corners);
    return lines.reduce((index, along, axis) => {
      const center = vertices.reduce((sum, vertex) => sum + mesh.points[vertex * mesh.dimension + axis], 0) / corners;
      return index * (count + 1) + along.findLastIndex((line) => line <= center);
    }, 0);
  });
  using graph = cellGraph(mesh);
  return connectedPieces(graph, box).piece;
}

/** The facets between subdomains, from both sides or only from that of the lower number. */
export function interfaceFacets(mesh: Mesh, owners: Int32Array, sides: 'both' | 'lower' = 'both'): Int32Array {
  const { neighbors } = topology(mesh);
  const ownerOf = (facet: number): number => owners[Math.floor(facet / facetsPerCell(mesh))];
  const counts = (own: number, other: number): boolean => own < other || (sides === 'both' && own > other);
  return neighbors
    .map((_, facet) => facet)
    .filter((facet) => neighbors[facet] >= 0 && counts(ownerOf(facet), ownerOf(neighbors[facet])));
}

/** A plane velocity's nodes along each edge between two subdomains. An edge ends at a third one, or at the boundary. */
export function interfaceChains({ space, indexOf }: FreeNodes, owners: Int32Array): InterfaceChain[] {
  const { mesh } = space;
  const facets = new Set(interfaceFacets(mesh, owners, 'lower'));
  const leaving = new Map([...facets].map((facet) => [facetVertices(mesh, facet)[0], facet]));
  const degree = new Uint8Array(mesh.points.length / 2);
  for (const facet of facets) for (const vertex of facetVertices(mesh, facet)) degree[vertex]++;
  for (const facet of topology(mesh).exteriorFacets)
    for (const vertex of facetVertices(mesh, facet)) degree[vertex] = 0;

  const follow = (first: number): InterfaceChain => {
    const nodes = new Array<number>();
    for (let facet: number | undefined = first; facet !== undefined && facets.delete(facet);) {
      const [from, to]: number[] = facetVertices(mesh, facet);
      const distance = (node: number): number =>
        Math.hypot(...nodePoint(space, node).map((x, axis) => x - mesh.points[2 * from + axis]));
      const along = [...facetNodes(space, [facet])].sort((a, b) => distance(a) - distance(b));
      nodes.push(...along.filter((node) => node !== nodes.at(-1)));
      facet = degree[to] === 2 ? leaving.get(to) : undefined;
    }
    return {
      points: nodes.map((node) => nodePoint(space, node)),
      unknowns: nodes.map((node) => Math.max(-1, 2 * indexOf[node])),
    };
  };
  const chains = [...facets].filter((facet) => degree[facetVertices(mesh, facet)[0]] !== 2).map(follow);
  // What is left are closed loops, which are cut anywhere.
  for (const facet of facets) chains.push(follow(facet));
  return chains;
}
