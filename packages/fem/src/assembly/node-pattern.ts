import { cellCount, facetsPerCell, topology } from '@oseen/geometry';
import { Arena } from '@oseen/kernels';
import type { Graph, SparsityPattern } from '@oseen/linalg';
import { productPattern } from '@oseen/linalg/internal';
import type { FunctionSpace } from '../spaces/function-space.js';

/** An entry's place within its row is stored in 16 bits. */
const LONGEST_ROW = 2 ** 16;

/** For each node, the cells that have it, or if `wide` the cells across their facets. */
function cellsAtNodes(arena: Arena, { mesh, cellNodes, nodesPerCell, nodeCount }: FunctionSpace, wide: boolean): Graph {
  const [cells, sides] = [cellCount(mesh), wide ? facetsPerCell(mesh) : 1];
  const { neighbors } = topology(mesh);
  const rowStart = arena.i32(nodeCount + 2);
  for (let k = 0; k < cellNodes.length; k++) rowStart[cellNodes[k] + 2] += sides;
  for (let node = 0; node < nodeCount; node++) rowStart[node + 2] += rowStart[node + 1];
  const columnIndex = arena.i32(cellNodes.length * sides);
  for (let cell = 0; cell < cells; cell++) {
    for (let facet = cell * sides; facet < (cell + 1) * sides; facet++) {
      // Beyond the boundary lies one more cell, which has no nodes.
      const other = !wide ? cell : neighbors[facet] < 0 ? cells : Math.floor(neighbors[facet] / sides);
      for (let k = cell * nodesPerCell; k < (cell + 1) * nodesPerCell; k++)
        columnIndex[rowStart[cellNodes[k] + 1]++] = other;
    }
  }
  return { rows: nodeCount, rowStart, columnIndex };
}

/** Couples the nodes of `test` to the nodes of `trial` that share a cell with them, or if `wide` to those across its facets. */
export function nodePattern(test: FunctionSpace, trial: FunctionSpace, wide: boolean): SparsityPattern {
  using arena = new Arena();
  const { cellNodes, nodesPerCell, nodeCount } = trial;
  const rows = cellCount(trial.mesh) + 1;
  const rowStart = arena.i32(rows + 1);
  for (let cell = 0; cell <= rows; cell++) rowStart[cell] = Math.min(cell * nodesPerCell, cellNodes.length);
  const cells = cellsAtNodes(arena, test, wide);
  const nodes = { rows, columns: nodeCount, rowStart, columnIndex: arena.copy(cellNodes) };
  const pattern = productPattern(cells, nodes, 0.6 * cells.columnIndex.length * nodesPerCell);
  for (let node = 0; node < pattern.rows; node++) {
    if (pattern.rowStart[node + 1] - pattern.rowStart[node] <= LONGEST_ROW) continue;
    pattern[Symbol.dispose]();
    throw new RangeError(`Node ${node} has more than ${LONGEST_ROW} neighbours. Remesh around it.`);
  }
  return pattern;
}
