import type { CellShape } from '@oseen/geometry';
import { heapUsage } from '@oseen/kernels';
import { prepareHeap } from '@oseen/kernels/internal';
import { flowElements, hasBlockMethods } from '@oseen/models/internal';
import { CaseError } from '../case/case-error.js';

/** The heap that a transient run takes for each cell, by dimension, with an iterative solver. */
const BYTES_PER_CELL: Record<string, Record<number, number>> = {
  'P2-P1': { 2: 2400, 3: 6000 },
  'P2-P1 with grad-div': { 2: 4800, 3: 17_000 },
  'P1-P1': { 2: 1200, 3: 1600 },
};

/**
 * For the other pairs, by the square of a cell's unknowns. Factors grow faster than the mesh, so a factorisation may
 * still refuse, once it has analysed the matrix.
 */
const BYTES_PER_COUPLING: Record<string, Record<number, number>> = {
  block: { 2: 21, 3: 21 },
  direct: { 2: 100, 3: 200 },
};

/** `method` is a pair of elements, or one of the names above. */
function bytesPerCell(dimension: number, method: string): number {
  if (Object.hasOwn(BYTES_PER_CELL, method)) return BYTES_PER_CELL[method][dimension];
  const { velocity, pressure, tensor } = flowElements(method);
  const shapes: CellShape[] = tensor ? ['quadrilateral', 'hexahedron'] : ['triangle', 'tetrahedron'];
  const [ofVelocity, ofPressure] = [velocity, pressure].map(
    (element) => element.on(shapes[dimension - 2]).nodes.length,
  );
  return (
    BYTES_PER_COUPLING[hasBlockMethods(method) ? 'block' : 'direct'][dimension] *
    (dimension * ofVelocity + ofPressure) ** 2
  );
}

export const cellLimit = (dimension: number, method: string): number =>
  Math.floor(heapUsage().capacity / bytesPerCell(dimension, method));

/** Lets idle threads map the memory that a mesh is sure to need, where that is known well. */
export const prepareMemory = (cells: number, dimension: number, method: string): void =>
  prepareHeap(Object.hasOwn(BYTES_PER_CELL, method) ? 0.85 * cells * BYTES_PER_CELL[method][dimension] : 0);

/** Refuses, before any of the work, a mesh that cannot fit the heap. */
export function checkSize(cells: number, dimension: number, method: string, name = method): void {
  const limit = cellLimit(dimension, method);
  if (cells <= limit) return;
  const advice = method === 'P2-P1 with grad-div' ? ', the elements P1-P1, or the stabilization supg' : '';
  throw CaseError.at(
    ['mesh'],
    `${cells} cells are too many: the 4 GiB heap holds about ${Number(limit.toPrecision(2))} for ${name}. Use a coarser mesh${advice}.`,
  );
}
