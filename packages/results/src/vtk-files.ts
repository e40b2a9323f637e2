import type { FieldValues, Step } from '@oseen/dataflow';
import { Field, functionSpace, interpolate } from '@oseen/fem';
import { writeVtp, writeVtu } from '@oseen/io';

const QUADRATIC_CELLS = {
  triangle: 'triangle6',
  tetrahedron: 'tetrahedron10',
  quadrilateral: 'quadrilateral9',
  hexahedron: 'hexahedron27',
} as const;

/** All fields of a step, at the nodes of the first. */
export function vtuOf({ fields, derived }: Step): Uint8Array {
  const { mesh, element, points, cellNodes } = Object.values(fields)[0].space;
  const atNodes = ({ space, values }: FieldValues): Float64Array =>
    space.cellNodes === cellNodes
      ? values
      : interpolate(functionSpace(mesh, element, space.components), new Field(space, values));
  const all = [
    ...Object.entries(fields),
    ...Object.entries(derived).map(([name, compute]) => [name, compute()] as const),
  ];
  const pointData = Object.fromEntries(
    all.map(([name, field]) => [name, { components: field.space.components, values: atNodes(field) }]),
  );
  const cellType = element.degree === 1 ? mesh.shape : QUADRATIC_CELLS[mesh.shape];
  return writeVtu({ dimension: mesh.dimension, points, cells: cellNodes, cellType, pointData });
}

/** wall.vtp, if the case has a wall. */
export function wallVtpOf({ wall }: Step): Uint8Array | undefined {
  const surface = wall?.();
  return surface && writeVtp({ ...surface, cellType: surface.dimension === 3 ? 'triangle' : 'line' });
}
