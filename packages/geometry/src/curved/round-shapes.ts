import { cellMap, isCurved } from '../maps/mesh-maps.js';
import { MeshError } from '../mesh/mesh-error.js';
import type { CurvedEdges } from '../mesh/mesh-input.js';
import { cellCount, cellVertices, type Mesh, type RoundShape, type RoundSurface } from '../mesh/mesh.js';
import { formatPoint } from '../shown.js';
import { determinant } from '../simplex.js';
import { facetVertices } from '../mesh/topology.js';
import { addScaled, dot, midpoint, norm, pointAt, subtract, toVector, type Vector } from '../vector.js';
import { bendEdges, checkCurvable, curvedEdges, withCurvedCells } from './curved-cells.js';

/** How far a vertex may be from its shape, as a part of the radius: files often keep only six digits. */
const TOLERANCE = 1e-4;

/** To the point from the centre, or from the nearest point of the axis. */
function radial({ center, axis }: RoundShape, point: Vector): Vector {
  const offset = subtract(point, toVector(center));
  if (!axis) return offset;
  const direction = toVector(axis);
  return addScaled(offset, -dot(offset, direction) / dot(direction, direction), direction);
}

function project(shape: RoundShape, point: Vector): Vector {
  const outwards = radial(shape, point);
  return addScaled(point, shape.radius / norm(outwards) - 1, outwards);
}

function checkSurface(mesh: Mesh, surface: RoundSurface, what: string): void {
  const { dimension, points } = mesh;
  const { center, radius, axis } = surface;
  const isVector = (values: readonly number[]): boolean => values.length === dimension && values.every(Number.isFinite);
  if (!isVector(center) || !(radius > 0 && radius < Infinity)) {
    throw new MeshError(`The shape of ${what} needs a center of ${dimension} numbers and a positive radius.`);
  }
  if (axis && (dimension === 2 || !isVector(axis) || axis.every((x) => x === 0))) {
    throw new MeshError(
      `The axis of ${what} must be ${dimension === 2 ? 'left out in 2D' : '3 numbers, not all zero'}.`,
    );
  }
  const kind = dimension === 2 ? 'circle' : axis ? 'cylinder' : 'sphere (a cylinder needs an axis)';
  for (const facet of surface.facets) {
    for (const vertex of facetVertices(mesh, facet)) {
      const point = pointAt(points, dimension, vertex);
      const found = norm(radial(surface, point));
      if (Math.abs(found - radius) <= TOLERANCE * radius) continue;
      throw new MeshError(
        `The vertex of ${what} at ${formatPoint(point.slice(0, dimension))} is not on the ${kind}: ` +
          `its radius is ${found.toPrecision(6)}, not ${radius}. Check the shape and the unit of length.`,
      );
    }
  }
}

/** The points and curved edges of a mesh whose surfaces lie on their shapes, but for what touches a `held` vertex. */
function onShapes(
  mesh: Mesh,
  surfaces: readonly RoundSurface[],
  held: ReadonlySet<number> = new Set(),
): { points: Float64Array; edges: CurvedEdges } {
  const { dimension } = mesh;
  const points = mesh.points.slice();
  const ends: number[] = [];
  const midpoints: number[] = [];
  for (const surface of surfaces) {
    const onShape = (point: Vector): number[] => project(surface, point).slice(0, dimension);
    for (const facet of surface.facets) {
      const vertices = facetVertices(mesh, facet);
      const corners = vertices.map((vertex) => pointAt(mesh.points, dimension, vertex));
      vertices.forEach((vertex, k) => {
        const next = (k + 1) % vertices.length;
        if (held.has(vertex)) return;
        points.set(onShape(corners[k]), vertex * dimension);
        if (held.has(vertices[next])) return;
        ends.push(vertex, vertices[next]);
        midpoints.push(...onShape(midpoint(corners[k], corners[next])));
      });
    }
  }
  const others = curvedEdges(mesh);
  return { points, edges: { ends: ends.concat(others.ends), midpoints: midpoints.concat(others.midpoints) } };
}

/** Moves the vertices and edge midpoints of the surfaces onto their shapes, and remembers those. */
export function fitToShapes(mesh: Mesh, surfaces: readonly RoundSurface[], names: readonly string[] = []): Mesh {
  checkCurvable(mesh);
  surfaces.forEach((surface, s) => checkSurface(mesh, surface, names[s] ?? 'a round surface'));
  const { points, edges } = onShapes(mesh, surfaces);
  return withCurvedCells({ ...mesh, points, roundSurfaces: [...(mesh.roundSurfaces ?? []), ...surfaces] }, edges);
}

/** The same for a refined mesh. The nodes of a cell that this would fold stay where they are. */
export function followShapes(mesh: Mesh, roundSurfaces: readonly RoundSurface[]): Mesh {
  const held = new Set<number>();
  for (;;) {
    const { points, edges } = onShapes(mesh, roundSurfaces, held);
    const fitted = bendEdges({ ...mesh, points, roundSurfaces }, edges);
    const before = held.size;
    for (let cell = 0, count = cellCount(mesh); cell < count; cell++) {
      if (determinant(fitted, cell) > 0 && (!isCurved(fitted, cell) || cellMap(fitted, cell).isValid())) continue;
      for (const vertex of cellVertices(mesh, cell)) held.add(vertex);
    }
    if (held.size === before) return fitted;
  }
}

/**
 * Curves the named boundaries onto circles, cylinders or spheres, which refinement then follows. Throws a `MeshError`
 * if a vertex is off its shape by more than 1e-4 of the radius, or if a cell would turn inside out.
 */
export function curveBoundaries(mesh: Mesh, shapes: Readonly<Record<string, RoundShape>>): Mesh {
  const surfaces = Object.entries(shapes).map(([key, shape]) => {
    const boundary =
      mesh.boundaries.find(({ name }) => name === key) ?? mesh.boundaries.find(({ id }) => `${id}` === key);
    if (boundary) return { ...shape, facets: boundary.facets };
    const known = mesh.boundaries.map(({ name }) => name).join(', ') || 'none';
    throw new MeshError(`The mesh has no boundary "${key}" to curve. It has: ${known}.`);
  });
  const names = Object.keys(shapes).map((key) => `boundary "${key}"`);
  return surfaces.length > 0 ? fitToShapes(mesh, surfaces, names) : mesh;
}
