import { formatPoint, MeshError } from '../mesh-error.js';
import type { Mesh, RoundShape, RoundSurface } from '../mesh.js';
import { facetVertices } from '../topology.js';
import { addScaled, dot, midpoint, norm, pointAt, subtract, toVector, type Vector } from '../vector.js';
import { curvedEdges, withCurvedCells } from './curved-cells.js';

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

/** Moves the vertices and edge midpoints of the surfaces onto their shapes, and remembers those. */
export function fitToShapes(mesh: Mesh, surfaces: readonly RoundSurface[], names: readonly string[] = []): Mesh {
  const { dimension } = mesh;
  const points = mesh.points.slice();
  const ends: number[] = [];
  const midpoints: number[] = [];
  surfaces.forEach((surface, s) => {
    checkSurface(mesh, surface, names[s] ?? 'a round surface');
    const onShape = (point: Vector): number[] => project(surface, point).slice(0, dimension);
    for (const facet of surface.facets) {
      const vertices = facetVertices(mesh, facet);
      const corners = vertices.map((vertex) => pointAt(mesh.points, dimension, vertex));
      vertices.forEach((vertex, k) => {
        const next = (k + 1) % vertices.length;
        points.set(onShape(corners[k]), vertex * dimension);
        ends.push(vertex, vertices[next]);
        midpoints.push(...onShape(midpoint(corners[k], corners[next])));
      });
    }
  });
  const others = curvedEdges(mesh);
  const roundSurfaces = [...(mesh.roundSurfaces ?? []), ...surfaces];
  const edges = { ends: ends.concat(others.ends), midpoints: midpoints.concat(others.midpoints) };
  return withCurvedCells({ ...mesh, points, roundSurfaces }, edges);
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
