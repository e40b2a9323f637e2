import Delaunator from 'delaunator';
import { nextEdge, triangleOf } from '../half-edges.js';
import { bisect, type Domain } from './domain.js';
import { checkCount, MAX_BOUNDARY_EDGES } from './limits.js';
import type { Span } from './span.js';
import { Triangulation } from './triangulation.js';

/** The Delaunay triangulation of the spans' starts, and the edge along each span, or -1 where it has none. */
function delaunay(
  spans: readonly Span[],
  { center, extent }: Domain,
): { origins: Uint32Array; twins: Int32Array; edges: Int32Array } {
  // Delaunator wants y downwards. Four far points keep the spans off the hull, where collinear points are fragile.
  const frame = [-4, 4].flatMap((x) => [-4, 4].flatMap((y) => [center[0] + x * extent, y * extent - center[1]]));
  const coordinates = spans.flatMap(({ from }) => [from[0], -from[1]]).concat(frame);
  // Its test for duplicates is absolute, and scaling by a power of two is exact.
  const scale = 2 ** -Math.round(Math.log2(extent));
  const { triangles: origins, halfedges: twins } = new Delaunator(Float64Array.from(coordinates, (x) => x * scale));
  const edges = new Int32Array(spans.length).fill(-1);
  origins.forEach((from, edge) => {
    if (from < spans.length && spans[from].to === spans[origins[nextEdge(edge)]]?.from) edges[from] = edge;
  });
  return { origins, twins, edges };
}

/** Keeps the triangles that can be reached from the left of the spans without crossing one. */
function interior(spans: readonly Span[], origins: Uint32Array, twins: Int32Array, edges: Int32Array): Triangulation {
  const boundary = new Set(edges);
  const renumbered = new Map<number, number>();
  const keep = (edge: number): number => {
    const triangle = renumbered.get(triangleOf(edge)) ?? renumbered.size;
    renumbered.set(triangleOf(edge), triangle);
    return 3 * triangle + (edge % 3);
  };
  keep(edges[0]);
  const points = spans.map(({ from }) => from);
  const result = new Triangulation(points, [], [], new Map(spans.entries()));
  for (const triangle of renumbered.keys()) {
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      result.origins.push(origins[edge]);
      result.twins.push(boundary.has(edge) ? -1 : keep(twins[edge]));
    }
  }
  return result;
}

/** Triangulates a domain with vertices on its boundary only, bisecting spans until each is a Delaunay edge. */
export function conformingTriangulation(domain: Domain): Triangulation {
  for (let { spans } = domain; ;) {
    checkCount(spans.length, MAX_BOUNDARY_EDGES, 'boundary edges');
    const { origins, twins, edges } = delaunay(spans, domain);
    if (!edges.includes(-1)) return interior(spans, origins, twins, edges);
    spans = spans.flatMap((span, i) => (edges[i] < 0 ? bisect(span, domain) : span));
  }
}
