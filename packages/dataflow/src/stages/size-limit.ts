import { heapUsage } from '@oseen/kernels';
import type { ElementPair } from '@oseen/models';
import { CaseError } from '../case/case-error.js';

/** The heap that a transient run takes for each cell, by dimension, with an iterative solver. */
const BYTES_PER_CELL: Record<ElementPair, Record<number, number>> = {
  'P2-P1': { 2: 2400, 3: 5000 },
  'P1-P1': { 2: 1200, 3: 1600 },
};

export const cellLimit = (dimension: number, elements: ElementPair): number =>
  Math.floor(heapUsage().capacity / BYTES_PER_CELL[elements][dimension]);

/** Refuses, before any of the work, a mesh that cannot fit the heap. */
export function checkSize(cells: number, dimension: number, elements: ElementPair): void {
  const limit = cellLimit(dimension, elements);
  if (cells <= limit) return;
  throw CaseError.at(
    ['mesh'],
    `${cells} cells are too many: the 4 GiB heap holds about ${Number(limit.toPrecision(2))} with ${elements} elements. Use a coarser mesh.`,
  );
}
