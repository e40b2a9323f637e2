import { heapUsage } from '@oseen/kernels';
import type { ElementPair } from '@oseen/models';
import { CaseError } from '../case/case-error.js';

type Method = ElementPair | 'P2-P1 with grad-div';

/** The heap that a transient run takes for each cell, by dimension, with an iterative solver. */
const BYTES_PER_CELL: Record<Method, Record<number, number>> = {
  'P2-P1': { 2: 2400, 3: 5000 },
  'P2-P1 with grad-div': { 2: 4800, 3: 17_000 },
  'P1-P1': { 2: 1200, 3: 1600 },
};

export const cellLimit = (dimension: number, method: Method): number =>
  Math.floor(heapUsage().capacity / BYTES_PER_CELL[method][dimension]);

/** Refuses, before any of the work, a mesh that cannot fit the heap. */
export function checkSize(cells: number, dimension: number, method: Method): void {
  const limit = cellLimit(dimension, method);
  if (cells <= limit) return;
  const advice = method === 'P2-P1 with grad-div' ? ', the elements P1-P1, or the stabilization supg' : '';
  throw CaseError.at(
    ['mesh'],
    `${cells} cells are too many: the 4 GiB heap holds about ${Number(limit.toPrecision(2))} for ${method}. Use a coarser mesh${advice}.`,
  );
}
