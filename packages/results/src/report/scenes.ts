import type { FieldValues, Step, SurfaceValues } from '@oseen/dataflow';
import { functionSpace, lagrange, transfer, valueIn } from '@oseen/fem';
import { valueSize } from '@oseen/fem/internal';
import { boundingBox, cellCount, meshMeasure, surfaceMeasures, type Mesh } from '@oseen/geometry';
import { meshSurface, midPlanes, type SampledSurface, type Scene, type SceneField } from '@oseen/view';
import { shown, type Display, type Kind } from './display-units.js';

const KINDS: Record<string, Kind> = { velocity: 'velocity', pressure: 'pressure', vorticity: 'rate' };
/** Up to this many cells, pictures show quadratic fields at all their nodes. */
const FINE_PICTURES = 100_000;
/** A mesh that fills less of its bounding box is a tree, which mid-planes would mostly miss. */
const COMPACT = 0.05;

const capitalized = (name: string): string => name[0].toUpperCase() + name.slice(1);

/** The length of each vector in a list. */
const magnitudes = (values: ArrayLike<number>, components: number): Float64Array =>
  Float64Array.from({ length: values.length / components }, (_, k) =>
    Math.hypot(...Array.from({ length: components }, (_, c) => values[k * components + c])),
  );

/** A field of a step at the points of a surface, under its label and in the units for display. */
export function sceneField(
  name: string,
  field: FieldValues,
  { cells, reference }: SampledSurface,
  display: Display,
): SceneField {
  const { mesh } = field.space;
  const components = valueSize(field.space);
  const samples = new Float64Array(cells.length * components);
  cells.forEach((cell, k) => {
    const point = [...reference.subarray(k * mesh.dimension, (k + 1) * mesh.dimension)];
    samples.set(valueIn(field, { cell, reference: point }), k * components);
  });
  const kind = KINDS[name] ?? 'plain';
  if (components === 1)
    return { label: capitalized(name), signed: name === 'vorticity', ...shown(display, kind, samples) };
  const colors = shown(display, kind, magnitudes(samples, components));
  return name === 'velocity'
    ? { label: 'Speed', vectors: samples, ...colors }
    : { label: capitalized(name), ...colors };
}

/** The labels of a wall's arrays, and their kinds. */
const WALL_FIELDS = {
  WSS: ['Wall shear stress', 'stress'],
  TAWSS: ['Time-averaged wall shear stress (TAWSS)', 'stress'],
  OSI: ['Oscillatory shear index (OSI)', 'plain'],
} as const;

/** One of a wall's arrays at its points, like `sceneField`. */
export function wallField(name: keyof typeof WALL_FIELDS, wall: SurfaceValues, display: Display): SceneField {
  const [[label, kind], { components, values }] = [WALL_FIELDS[name], wall.pointData[name]];
  return { label, ...shown(display, kind, components > 1 ? magnitudes(values, components) : values) };
}

function wallScene({ fields, case: { time } }: Step, wall: SurfaceValues, display: Display): Scene {
  const { space, values } = fields.pressure;
  const linear = functionSpace(space.mesh, lagrange(1));
  const nodal = transfer(space, linear)(values);
  // A linear field's nodes in a cell are that cell's vertices.
  const byVertex = new Float64Array(linear.nodeCount);
  space.mesh.cells.forEach((vertex, k) => (byVertex[vertex] = nodal[linear.cellNodes[k]]));
  const pressure = Float64Array.from(wall.vertices, (vertex) => byVertex[vertex]);
  return {
    title: 'Wall',
    dimension: 3,
    points: wall.points,
    triangles: wall.cells,
    fields: [
      { label: time ? 'Pressure at the last step' : 'Pressure', ...shown(display, 'pressure', pressure) },
      ...(time ? (['TAWSS', 'OSI'] as const) : (['WSS'] as const)).map((name) => wallField(name, wall, display)),
    ],
  };
}

function isCompact(mesh: Mesh): boolean {
  const { min, max } = boundingBox(mesh);
  return meshMeasure(mesh) > COMPACT * max.reduce((volume, high, axis) => volume * (high - min[axis]), 1);
}

/** The last step's fields: all of a 2D domain; in 3D, a vessel's surface, and mid-planes where they show something. */
export function scenesOf(step: Step, display: Display): Scene[] {
  const { fields, derived, quantities, wall } = step;
  const { mesh } = Object.values(fields)[0].space;
  const options = { subdivide: cellCount(mesh) <= FINE_PICTURES };
  const draw = (surface: SampledSurface, chosen: Record<string, FieldValues>): SceneField[] =>
    Object.entries(chosen).map(([name, field]) => sceneField(name, field, surface, display));
  if (mesh.dimension === 2) {
    const surface = meshSurface(mesh, options);
    return [
      {
        ...surface,
        title: 'Fields',
        fields: draw(surface, {
          ...fields,
          ...(derived.vorticity && { vorticity: derived.vorticity() }),
          ...(derived.indicator && { 'error indicator': derived.indicator() }),
        }),
      },
    ];
  }
  const planes = isCompact(mesh) ? midPlanes(mesh, options).filter(({ triangles }) => triangles.length > 0) : [];
  const cuts = planes.map((plane) => ({ ...plane, fields: draw(plane, fields) }));
  const caps = mesh.boundaries.filter(({ name }) => `flow:${name}` in quantities);
  if (caps.length === 0 && cuts.length > 0) return cuts;
  const markers = caps.map(({ name, facets }) => ({ label: name, position: surfaceMeasures(mesh, facets).centroid }));
  if (wall) return [{ ...wallScene(step, wall(), display), markers }, ...cuts];
  const surface = meshSurface(mesh);
  const scalars = Object.entries(fields).filter(([, { space }]) => space.components === 1);
  return [
    { ...surface, title: 'Surface, at the last step', markers, fields: draw(surface, Object.fromEntries(scalars)) },
    ...cuts,
  ];
}
