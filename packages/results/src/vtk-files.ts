import type { FieldValues, Step } from '@oseen/dataflow';
import { discontinuous, functionSpace, lagrange, transfer, type FunctionSpace } from '@oseen/fem';
import { valueSize } from '@oseen/fem/internal';
import { writeVtp, writeVtu, type VtkFields } from '@oseen/io';

const QUADRATIC = {
  triangle: 'triangle6',
  tetrahedron: 'tetrahedron10',
  quadrilateral: 'quadrilateral9',
  hexahedron: 'hexahedron27',
} as const;

/** Nodes that stand for means or fluxes leave a function free to jump, as do nodes that cells do not share. */
const jumps = ({ space: { reference } }: FieldValues): boolean => !reference.supports || Boolean(reference.functionals);

const isCellwise = ({ reference }: FunctionSpace): boolean => !reference.supports && reference.degree === 0;

function cellValues({ space: { cellNodes, components }, values }: FieldValues): VtkFields[string] {
  const entry = (_: unknown, k: number): number =>
    values[cellNodes[Math.floor(k / components)] * components + (k % components)];
  return { components, values: Float64Array.from(values, entry) };
}

/**
 * All fields of a step, on linear cells or, if any field needs them, on quadratic ones. Where a field jumps, each cell
 * has points of its own. Derived fields with one value to a cell are cell data.
 */
export function vtuOf({ fields, derived }: Step): Uint8Array {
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
  const { points, cellNodes } = functionSpace(mesh, element);
  return writeVtu({
    dimension: mesh.dimension,
    points,
    cells: cellNodes,
    cellType: degree === 1 ? mesh.shape : QUADRATIC[mesh.shape],
    pointData: Object.fromEntries(onPoints.map(([name, field]) => [name, pointValues(field)])),
    cellData: Object.fromEntries(onCells.map(([name, field]) => [name, cellValues(field)])),
  });
}

/** wall.vtp, if the case has a wall. */
export function wallVtpOf({ wall }: Step): Uint8Array | undefined {
  const surface = wall?.();
  return surface && writeVtp({ ...surface, cellType: surface.dimension === 3 ? 'triangle' : 'line' });
}
