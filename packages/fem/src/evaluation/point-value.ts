import { pointLocator, type CellLocation } from '@oseen/geometry';
import { toCsr, type SparseMatrix } from '@oseen/linalg';
import { determinant } from '../language/algebra.js';
import { coordinateField } from '../language/cell-geometry.js';
import { expression, range } from '../language/expression.js';
import { valueOf } from '../language/scalar.js';
import { Field } from '../language/terminals.js';
import { valueSize, type FunctionSpace } from '../spaces/function-space.js';
import { interpolate } from './interpolate.js';

/** The components of a field on the reference cell, or a derivative of them, or one entry of its vectors. */
function onReference(
  { space, values }: Pick<Field, 'space' | 'values'>,
  at: CellLocation,
  derivative?: number[],
  entry?: number,
): number[] {
  const { components, nodesPerCell, cellNodes, signs } = space;
  const result = new Array<number>(components).fill(0);
  space.reference.tabulate(at.reference, derivative, entry).forEach((weight, i) => {
    const place = at.cell * nodesPerCell + i;
    for (let c = 0; c < components; c++)
      result[c] += (signs ? signs[place] : 1) * weight * values[cellNodes[place] * components + c];
  });
  return result;
}

/** A field's value at a place in a cell. */
export function valueIn(field: Pick<Field, 'space' | 'values'>, location: CellLocation): number[] {
  const { mesh, reference } = field.space;
  if (!reference.piola) return onReference(field, location);
  const axes = range(mesh.dimension);
  const columns = axes.map((k) => onReference(coordinateField(mesh, mesh.curved ? 2 : 1), location, [k]));
  const entries = axes.map((k) => onReference(field, location, [], k)[0]);
  const volume = valueOf(determinant(expression(columns)).entries[0]);
  return axes.map((i) => axes.reduce((sum, k) => sum + columns[k][i] * entries[k], 0) / volume);
}

/** A field's value at a point of its mesh. */
export function pointValue(field: Pick<Field, 'space' | 'values'>, point: readonly number[]): number[] {
  const location = pointLocator(field.space.mesh).locate(point);
  if (!location) throw new RangeError(`The point (${point.join(', ')}) lies outside the mesh.`);
  return valueIn(field, location);
}

/**
 * The matrix that takes a space's values to those at some places, with a row for each place and component. With
 * quadrature weights it couples a space to a curve or to another mesh. The caller owns it.
 */
export function evaluationMatrix(space: FunctionSpace, locations: readonly CellLocation[]): SparseMatrix {
  const { reference, element, components: n, nodesPerCell, cellNodes } = space;
  if (reference.signed) throw new RangeError(`There is no evaluation matrix for the ${element.name} element.`);
  const tables = locations.map((location) => reference.tabulate(location.reference));
  return toCsr({
    rows: locations.length * n,
    columns: space.size,
    forEachEntry(visit) {
      locations.forEach(({ cell }, row) =>
        tables[row].forEach((value, i) => {
          for (let c = 0; c < n; c++) visit(row * n + c, cellNodes[cell * nodesPerCell + i] * n + c, value);
        }),
      );
    },
  });
}

/**
 * Moves values from one space to another, which may be on another mesh. A node outside the old mesh takes the value
 * at the nearest place inside.
 */
export function transfer(from: FunctionSpace, to: FunctionSpace): (values: Float64Array) => Float64Array {
  if (from.cellNodes === to.cellNodes) return (values) => values;
  if (valueSize(from) !== valueSize(to))
    throw new RangeError(`Cannot transfer ${valueSize(from)} components to a space of ${valueSize(to)}.`);
  if (from.mesh === to.mesh) return (values) => interpolate(to, new Field(from, values));
  const locator = pointLocator(from.mesh);
  const locations: CellLocation[] = [];
  return (values) => {
    let call = 0;
    return interpolate(to, (point) => {
      const location = (locations[call++] ??= locator.locate(point) ?? locator.nearest(point));
      return valueIn({ space: from, values }, location);
    });
  };
}
