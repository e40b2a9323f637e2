import { cellCount, verticesPerCell, type Mesh } from './mesh.js';
import { referenceCells } from './reference-cell.js';
import { TupleIndex } from './tuple-index.js';

/** Numbers the edges. `cellEdges` lists those of each cell in VTK's order. */
export function numberEdges(mesh: Mesh): { edges: TupleIndex; cellEdges: Int32Array } {
  const local = referenceCells[mesh.shape].edges;
  const width = verticesPerCell(mesh);
  const edges = new TupleIndex(2, 1.6 * cellCount(mesh));
  const cellEdges = new Int32Array(cellCount(mesh) * local.length);
  const ends = new Int32Array(2);
  for (let start = 0, next = 0; start < mesh.cells.length; start += width) {
    for (const edge of local) {
      ends[0] = mesh.cells[start + edge[0]];
      ends[1] = mesh.cells[start + edge[1]];
      cellEdges[next++] = edges.add(ends);
    }
  }
  return { edges, cellEdges };
}
