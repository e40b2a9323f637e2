import { communicatorOf, valueIn } from '@oseen/fem';
import { fromWhole, ownsCell, placeIn, shareOf } from '@oseen/fem/internal';
import { cellMeasure, pointLocator, type CellLocation, type Mesh } from '@oseen/geometry';
import { formatPoint } from '@oseen/geometry/internal';
import { CaseError } from '../case/case-error.js';
import { stage } from '../graph/stage.js';
import type { Observer } from '../run/model.js';
import { modelStage } from '../stages/solving/model.js';

/** The column names of each field's components. */
const COLUMNS: Record<string, readonly string[]> = {
  velocity: ['u', 'v', 'w'],
  pressure: ['p'],
  temperature: ['T'],
  concentration: ['c'],
};

/** A point on a curved wall may lie just outside the mesh: up to this share of a cell. */
const REACH = 0.25;

function locate(mesh: Mesh, name: string, point: readonly number[]): CellLocation {
  const refuse = (message: string): CaseError => CaseError.at(['output', 'probes', name], message);
  if (point.length !== mesh.dimension)
    throw refuse(`The mesh is ${mesh.dimension}D, so a point has ${mesh.dimension} coordinates.`);
  const inside = pointLocator(mesh).locate(point);
  if (inside) return inside;
  const nearest = pointLocator(mesh).nearest(point);
  if (nearest.distance <= REACH * cellMeasure(mesh, nearest.cell) ** (1 / mesh.dimension)) return nearest;
  throw refuse(
    `${formatPoint(point)} lies ${nearest.distance.toPrecision(3)} outside the mesh. Check the point and its unit.`,
  );
}

export const probesStage = stage<Observer>('probes', ({ read, use }) => {
  const { spaces } = use(modelStage);
  const [{ mesh }] = Object.values(spaces);
  const probes = Object.entries(read(({ output }) => output.probes)).map(([name, point]) => {
    const { cell: inWhole, reference } = fromWhole(mesh, (whole) => locate(whole, name, point));
    const share = shareOf(mesh);
    const cell = share ? placeIn(share.cells, inWhole) : inWhole;
    const isHere = cell >= 0 && ownsCell(mesh, cell);
    // The other processes add zeros of the same shape.
    return { name, location: { cell: isHere ? cell : 0, reference }, weight: Number(isHere) };
  });
  return ({ levels: [level] }) => {
    const columns = probes.flatMap(({ name, location, weight }) =>
      Object.entries(spaces).flatMap(([field, space]) =>
        valueIn({ space, values: level.values[field] }, location).map((value, c) => {
          const label = COLUMNS[field]?.[c] ?? (space.components === 1 ? field : `${field}:${'xyz'[c]}`);
          return { column: `probe:${name}:${label}`, value: weight * value };
        }),
      ),
    );
    const values = Float64Array.from(columns, ({ value }) => value);
    communicatorOf(mesh).sum(values);
    return { quantities: Object.fromEntries(columns.map(({ column }, k) => [column, values[k]])) };
  };
});
