import { createMesh, MeshError, type Mesh } from '@oseen/geometry';
import { formatPoint } from '@oseen/geometry/internal';
import { nextEdge } from '../half-edges.js';
import { conformingTriangulation } from './conform.js';
import { createDomain } from './domain.js';
import { checkCount, MAX_TRIANGLES } from './limits.js';
import { loopSpans, type Loop } from './outline.js';
import { centroid, orientation, type Point } from './plane.js';
import { refine } from './refine.js';
import type { Source } from './span.js';
import type { Triangulation } from './triangulation.js';

/** The domain and the sizes of `triangulateOutline`. */
export interface OutlineOptions {
  readonly outline: Loop;
  readonly holes?: readonly Loop[];
  /** The edge length to aim for. No edge exceeds 1.5 times the size at its triangle's centroid. */
  readonly size: number | ((x: number, y: number) => number);
  /** In degrees: 28 by default, and 30 at most. Triangles in corners of under 60 degrees may fall short of it. */
  readonly minAngle?: number;
  /** A limit below the usual two million. A size that would pass it is refused, mostly before the work. */
  readonly maxCells?: number;
}

function checkedSize(size: OutlineOptions['size']): (point: Point) => number {
  return (point) => {
    const value = typeof size === 'function' ? size(point[0], point[1]) : size;
    if (value > 0 && value < Infinity) return value;
    throw new MeshError(`The mesh size is ${value} at ${formatPoint(point)}. It must be a positive number.`);
  };
}

/** Roughly how many equilateral triangles of the size would cover the mesh, erring low. */
function estimatedCount(mesh: Triangulation, size: (point: Point) => number): number {
  let count = 0;
  for (let triangle = 0; triangle < mesh.size; triangle++) {
    const corners = mesh.corners(triangle);
    const largest = Math.max(...[...corners, centroid(...corners)].map(size));
    count += orientation(...corners) / ((Math.sqrt(3) / 2) * largest ** 2);
  }
  return count;
}

function toMesh(triangulation: Triangulation, sources: Source[]): Mesh {
  const { points, origins } = triangulation;
  const facetsOf = new Map(sources.map((source): [Source, number[]] => [source, []]));
  const named = new Map(sources.map(({ name }): [string, number[]] => [name, []]));
  origins.forEach((from, edge) => {
    const source = triangulation.spanOf(edge)?.source;
    if (source)
      for (const facets of [facetsOf.get(source), named.get(source.name)]) facets?.push(from, origins[nextEdge(edge)]);
  });
  return createMesh({
    dimension: 2,
    points: points.flat(),
    cells: origins,
    boundaries: [...named].map(([name, facets], i) => ({ id: i + 1, name, facets })),
    roundSurfaces: [...facetsOf].flatMap(([{ circle }, facets]) => (circle ? [{ ...circle, facets }] : [])),
  });
}

/**
 * Fills an outline with well-shaped triangles, two million at most. Boundaries are numbered from 1 in the order in
 * which their names first appear. Cells along arcs are curved, and refinement keeps to the arcs.
 */
export function triangulateOutline({ outline, holes = [], minAngle = 28, ...options }: OutlineOptions): Mesh {
  if (!(minAngle >= 0 && minAngle <= 30)) {
    throw new MeshError(`The smallest angle must lie between 0 and 30 degrees, unlike ${minAngle}.`);
  }
  const size = checkedSize(options.size);
  const loops = [loopSpans(outline, 'the outline'), ...holes.map((hole, i) => loopSpans(hole, `hole ${i + 1}`))];
  const domain = createDomain(loops, size);
  const triangulation = conformingTriangulation(domain);
  const maxCells = Math.min(MAX_TRIANGLES, options.maxCells ?? Infinity);
  checkCount(estimatedCount(triangulation, size), maxCells, 'triangles');
  refine(triangulation, domain, { size, minAngle: (minAngle * Math.PI) / 180 }, maxCells);
  return toMesh(
    triangulation,
    loops.flat().map(({ source }) => source),
  );
}
