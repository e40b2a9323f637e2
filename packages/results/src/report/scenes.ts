import type { FieldValues, Step, SurfaceValues } from '@oseen/dataflow';
import { wholeSurface } from '@oseen/dataflow/internal';
import { functionSpace, lagrange, transfer, valueIn } from '@oseen/fem';
import { fromWhole, noneOf, outerFacets, ownedFacets, valueSize, wholeCellCount } from '@oseen/fem/internal';
import { boundingBox, meshMeasure, surfaceMeasures, type Mesh } from '@oseen/geometry';
import { meshSurface, midPlanes, type SampledSurface, type Scene, type SceneField } from '@oseen/view';
import { sampleOwned, wholeScene } from './whole-scene.js';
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

function wallScene({ fields, case: { time } }: Step, own: SurfaceValues, display: Display): Scene {
  const { space, values } = fields.pressure;
  const linear = functionSpace(space.mesh, lagrange(1));
  const nodal = transfer(space, linear)(values);
  // A linear field's nodes in a cell are that cell's vertices.
  const byVertex = new Float64Array(linear.nodeCount);
  space.mesh.cells.forEach((vertex, k) => (byVertex[vertex] = nodal[linear.cellNodes[k]]));
  const atVertices = { components: 1, values: Float64Array.from(own.vertices, (vertex) => byVertex[vertex]) };
  const wall = wholeSurface(space.mesh, { ...own, pointData: { ...own.pointData, pressure: atVertices } });
  const pressure = wall.pointData.pressure.values;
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
  const options = { subdivide: wholeCellCount(mesh) <= FINE_PICTURES };
  const draw = (surface: SampledSurface & { title: string }, chosen: Record<string, FieldValues>): Scene =>
    wholeScene(mesh, {
      ...surface,
      fields: Object.entries(chosen).map(([name, field]) => sceneField(name, field, surface, display)),
    });
  if (mesh.dimension === 2) {
    const [surface] = sampleOwned(mesh, (own) => [meshSurface(own, options)]);
    const chosen = {
      ...fields,
      ...(derived.vorticity && { vorticity: derived.vorticity() }),
      ...(derived.indicator && { 'error indicator': derived.indicator() }),
    };
    return [draw({ ...surface, title: 'Fields' }, chosen)];
  }
  const { box, markers } = fromWhole(mesh, (whole) => ({
    box: isCompact(whole) ? boundingBox(whole) : undefined,
    markers: whole.boundaries
      .filter(({ name }) => `flow:${name}` in quantities)
      .map(({ name, facets }) => ({ label: name, position: surfaceMeasures(whole, facets).centroid })),
  }));
  const cuts = (box ? sampleOwned(mesh, (own) => midPlanes(own, options, box)) : [])
    .filter(({ triangles }) => !noneOf(mesh, triangles))
    .map((plane) => draw(plane, fields));
  if (markers.length === 0 && cuts.length > 0) return cuts;
  if (wall) return [{ ...wallScene(step, wall(), display), markers }, ...cuts];
  const surface = meshSurface(mesh, { facets: ownedFacets(mesh, outerFacets(mesh)) });
  const scalars = Object.entries(fields).filter(([, { space }]) => space.components === 1);
  return [
    { ...draw({ ...surface, title: 'Surface, at the last step' }, Object.fromEntries(scalars)), markers },
    ...cuts,
  ];
}
