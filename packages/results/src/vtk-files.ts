import type { FieldValues, Step } from '@oseen/dataflow';
import { wholeSurface } from '@oseen/dataflow/internal';
import { discontinuous, functionSpace, lagrange, transfer, type FunctionSpace } from '@oseen/fem';
import { ownsCell, valueSize } from '@oseen/fem/internal';
import { cellCount } from '@oseen/geometry';
import { writePvtu, writeVtp, writeVtu, type VtkFields, type VtuData } from '@oseen/io';

const QUADRATIC = {
  triangle: 'triangle6',
  tetrahedron: 'tetrahedron10',
  quadrilateral: 'quadrilateral9',
  hexahedron: 'hexahedron27',
} as const;

/** Nodes that stand for means or fluxes leave a function free to jump, as do nodes that cells do not share. */
const jumps = ({ space: { reference } }: FieldValues): boolean => !reference.supports || Boolean(reference.functionals);

const isCellwise = ({ reference }: FunctionSpace): boolean => !reference.supports && reference.degree === 0;

function cellValues(
  { space: { cellNodes, components }, values }: FieldValues,
  owned: readonly boolean[],
): VtkFields[string] {
  const entry = (_: unknown, k: number): number =>
    values[cellNodes[Math.floor(k / components)] * components + (k % components)];
  return { components, values: Float64Array.from(values, entry).filter((_, k) => owned[Math.floor(k / components)]) };
}

/**
 * The cells that this process owns, with all fields of a step, on linear cells or, if any field needs them, on quadratic ones. Where a field jumps, each cell
 * has points of its own. Derived fields with one value to a cell are cell data.
 */
function gridOf({ fields, derived }: Step): VtuData {
  const { mesh } = Object.values(fields)[0].space;
  const others = Object.entries(derived).map(([name, compute]) => [name, compute()] as const);
  const onPoints = [...Object.entries(fields), ...others.filter(([, { space }]) => !isCellwise(space))];
  const onCells = others.filter(([, { space }]) => isCellwise(space));
  const degree = onPoints.some(([, { space }]) => space.reference.degree > 1) ? 2 : 1;
  const element = (onPoints.some(([, field]) => jumps(field)) ? discontinuous : lagrange)(degree);
  const pointValues = ({ space, values }: FieldValues): VtkFields[string] => {
    const components = valueSize(space);
    return { components, values: transfer(space, functionSpace(mesh, element, components))(values) };
  };
  const { points, cellNodes, nodesPerCell } = functionSpace(mesh, element);
  const owned = Array.from({ length: cellCount(mesh) }, (_, cell) => ownsCell(mesh, cell));
  return {
    dimension: mesh.dimension,
    points,
    cells: cellNodes.filter((_, k) => owned[Math.floor(k / nodesPerCell)]),
    cellType: degree === 1 ? mesh.shape : QUADRATIC[mesh.shape],
    pointData: Object.fromEntries(onPoints.map(([name, field]) => [name, pointValues(field)])),
    cellData: Object.fromEntries(onCells.map(([name, field]) => [name, cellValues(field, owned)])),
  };
}

/** All fields of a step, as a .vtu file: on quadratic cells where a field needs them, and with points for each cell where one jumps. */
export const vtuOf = (step: Step): Uint8Array => writeVtu(gridOf(step));

/** On several processes, which all call it: this one's `piece`, and the .pvtu `list` of all pieces, under the names `files`. */
export function pvtuOf(step: Step, files: readonly string[]): { piece: Uint8Array; list: Uint8Array } {
  const grid = gridOf(step);
  return { piece: writeVtu(grid), list: writePvtu(grid, files) };
}

/** wall.vtp, if the case has a wall. Several processes all call it, and the first gets the whole wall. */
export function wallVtpOf({ wall, fields }: Step): Uint8Array | undefined {
  const surface = wall && wholeSurface(Object.values(fields)[0].space.mesh, wall());
  return surface && writeVtp({ ...surface, cellType: surface.dimension === 3 ? 'triangle' : 'line' });
}
