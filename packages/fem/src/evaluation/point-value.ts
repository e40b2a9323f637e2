import { pointLocator, type Location } from '@oseen/geometry';
import type { Field } from '../language/terminals.js';
import type { FunctionSpace } from '../spaces/function-space.js';
import { interpolate } from './interpolate.js';

type Values = Pick<Field, 'space' | 'values'>;

/** A field's components at a place in a cell. */
export function valueIn({ space, values }: Values, { cell, reference }: Location): number[] {
  const { components, nodesPerCell, cellNodes } = space;
  const result = new Array<number>(components).fill(0);
  space.reference.tabulate(reference).forEach((weight, i) => {
    const node = cellNodes[cell * nodesPerCell + i];
    for (let c = 0; c < components; c++) result[c] += weight * values[node * components + c];
  });
  return result;
}

/** A field's components at a point of its mesh. */
export function pointValue(field: Values, point: readonly number[]): number[] {
  const location = pointLocator(field.space.mesh).locate(point);
  if (!location) throw new RangeError(`The point (${point.join(', ')}) lies outside the mesh.`);
  return valueIn(field, location);
}

/**
 * Moves values from one space to another, which may be on another mesh. A node outside the old mesh takes the value
 * at the nearest place inside.
 */
export function transfer(from: FunctionSpace, to: FunctionSpace): (values: Float64Array) => Float64Array {
  if (from.cellNodes === to.cellNodes) return (values) => values;
  const locator = pointLocator(from.mesh);
  const locations: Location[] = [];
  return (values) => {
    let node = 0;
    return interpolate(to, (point) => {
      const location = (locations[node++] ??= locator.locate(point) ?? locator.nearest(point));
      return valueIn({ space: from, values }, location);
    });
  };
}
