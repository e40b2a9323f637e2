import { vertexCount, verticesPerCell, type Mesh } from '@oseen/geometry';

/** Enough cells that a range's matrix rows are mostly its own, few enough that every colour has work for all threads. */
const CELLS_PER_RANGE = 256;

/** For each colour, (start, end) ranges whose cells, in all the equally long lists, share no vertex. */
export function colorRanges(mesh: Mesh, lists: readonly Int32Array[]): Int32Array[] {
  const [{ length }] = lists;
  if (length <= CELLS_PER_RANGE) return [Int32Array.of(0, length)];
  const corners = verticesPerCell(mesh);
  const width = corners * lists.length;
  const vertices = new Int32Array(length * width);
  lists.forEach((cells, list) => {
    for (let k = 0; k < length; k++)
      for (let v = 0; v < corners; v++) vertices[k * width + list * corners + v] = mesh.cells[cells[k] * corners + v];
  });
  const takenBy = new Int32Array(vertexCount(mesh)).fill(-1);
  const colors: Int32Array[] = [];
  let waiting = Array.from({ length: Math.ceil(length / CELLS_PER_RANGE) }, (_, k) => k * CELLS_PER_RANGE);
  while (waiting.length > 0) {
    const color = colors.length;
    const ranges: number[] = [];
    waiting = waiting.filter((start) => {
      const end = Math.min(length, start + CELLS_PER_RANGE);
      const own = vertices.subarray(start * width, end * width);
      for (let k = 0; k < own.length; k++) if (takenBy[own[k]] === color) return true;
      for (let k = 0; k < own.length; k++) takenBy[own[k]] = color;
      ranges.push(start, end);
      return false;
    });
    colors.push(Int32Array.from(ranges));
  }
  return colors;
}
