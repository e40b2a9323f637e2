import type { FieldValues, Step } from '@oseen/dataflow';
import { valueIn } from '@oseen/fem';
import type { Mesh } from '@oseen/geometry';
import { displayOf, sceneField, wallField } from '@oseen/results/internal';
import { traceStreamlines, type BodySurface, type SceneField } from '@oseen/view';
import type { Picture, Shape, ViewChoice } from '../messages.js';
import { HeldRange } from './held-range.js';
import { bodyOf, bodyShape, outlineOf, wallShape } from './shapes.js';

const WALL_FIELDS = ['WSS', 'TAWSS', 'OSI'] as const;

function fieldNamesOf({ fields, derived, wall, case: { time } }: Step): string[] {
  return [...Object.keys(fields), ...Object.keys(derived), ...(wall ? WALL_FIELDS.slice(0, time ? 3 : 1) : [])];
}

/** Keeps the last value, until a key is not the same as before. */
function lastOnly<T>(): (keys: readonly unknown[], make: () => T) => T {
  let last: { keys: readonly unknown[]; value: T } | undefined;
  return (keys, make) => {
    if (!last || keys.some((key, k) => key !== last?.keys[k])) last = { keys, value: make() };
    return last.value;
  };
}

/** Samples steps for the page to draw. */
export class Pictures {
  private readonly outline = lastOnly<ReturnType<typeof outlineOf>>();
  private readonly body = lastOnly<BodySurface>();
  private readonly shape = lastOnly<Shape>();
  private sent?: Shape;
  private range = new HeldRange();

  forgetRanges(): void {
    this.range = new HeldRange();
  }

  of(mesh: Mesh, step: Step | undefined, view: ViewChoice): Picture {
    const fieldNames = step ? fieldNamesOf(step) : [];
    // The speed is zero on most of a body's outside.
    const wanted = [view.field, 'temperature', mesh.dimension === 2 ? 'velocity' : 'pressure', fieldNames[0]];
    const fieldName = wanted.find((name) => name && fieldNames.includes(name));
    const { shape, field, lines } =
      step && fieldName
        ? this.sampled(mesh, step, fieldName, view)
        : { shape: this.wholeShape(mesh), field: undefined };
    const isNew = shape !== this.sent;
    this.sent = shape;
    return {
      shape: isNew ? shape : undefined,
      field: step && field && { ...field, range: this.range.after(step, field) },
      lines,
      fieldName,
      fieldNames,
    };
  }

  private bodyFor(mesh: Mesh, fine: boolean, cut?: ViewChoice['cut']): { body: BodySurface; shape: Shape } {
    const body = this.body([mesh, fine, cut?.axis, cut?.share, cut?.side], () => bodyOf(mesh, fine, cut));
    return {
      body,
      shape: this.shape([body], () =>
        bodyShape(
          this.outline([mesh], () => outlineOf(mesh)),
          body,
        ),
      ),
    };
  }

  /** One that carries no field. */
  private wholeShape(mesh: Mesh): Shape {
    return this.bodyFor(mesh, false).shape;
  }

  private sampled(
    mesh: Mesh,
    step: Step,
    name: string,
    { flow, cut }: ViewChoice,
  ): Pick<Picture, 'lines'> & { shape: Shape; field: SceneField } {
    const display = displayOf(step);
    const solid = mesh.dimension === 3;
    const velocity = step.fields.velocity as FieldValues | undefined;
    if (solid && velocity && flow === 'streamlines') {
      const { speeds, ...lines } = traceStreamlines(mesh, (location) => valueIn(velocity, location));
      const { unit, factor } = display('velocity');
      return {
        shape: this.wholeShape(mesh),
        lines,
        field: { label: 'Speed', unit, values: speeds.map((speed) => factor * speed) },
      };
    }
    const onWall = WALL_FIELDS.find((known) => known === name);
    const wall = onWall && step.wall?.();
    if (onWall && wall) {
      const field = wallField(onWall, wall, display);
      if (!solid) return { shape: this.wholeShape(mesh), lines: { points: wall.points, segments: wall.cells }, field };
      return {
        shape: this.shape([wall.cells], () =>
          wallShape(
            this.outline([mesh], () => outlineOf(mesh)),
            wall,
          ),
        ),
        field,
      };
    }
    const { body, shape } = this.bodyFor(mesh, true, solid ? cut : undefined);
    const field = sceneField(name, step.fields[name] ?? step.derived[name](), body, display);
    if (solid || !velocity || flow === 'none') return { shape, field: { ...field, vectors: undefined } };
    const vectors = field.vectors ?? sceneField('velocity', velocity, body, display).vectors;
    return { shape, field: { ...field, vectors, vectorStyle: flow } };
  }
}
