import { cellCount, facetsPerCell, localityOrder, vertexCount, verticesPerCell, type Mesh } from '@oseen/geometry';
import { Arena } from '@oseen/kernels';
import type { SparsityPattern } from '@oseen/linalg';
import type { CellKind } from '../compiler/pullback.js';
import type { Domain } from '../language/term.js';
import { onFacet, simplexRule, type QuadratureRule } from '../quadrature/simplex-rules.js';
import type { FunctionSpace } from '../spaces/function-space.js';

/** Enough cells that a range's matrix rows are mostly its own, few enough that every colour has work for all threads. */
const CELLS_PER_RANGE = 256;
const LONGEST_ROW = 2 ** 16;

/** Cells of one kind, in the order that the kernel visits them, with the tables that it reads for them. */
export class CellGroup implements CellKind, Disposable {
  readonly curved: boolean;
  readonly facet?: number;
  /** Each cell's index in the list that the domain gave. */
  readonly places: Int32Array;
  /** 0, 1, 2, ... */
  readonly sequence: Int32Array;
  /** For each colour, (start, end) ranges of cells that share no vertex, so that threads can add without locks. */
  readonly colours: readonly Int32Array[];
  private readonly arena = new Arena();
  private readonly nodeTables = new Map<Int32Array, Int32Array>();
  private readonly offsetTables = new Map<SparsityPattern, Uint16Array>();

  constructor(
    readonly mesh: Mesh,
    kind: CellKind,
    readonly cells: Int32Array,
    places: Int32Array,
  ) {
    this.curved = kind.curved;
    this.facet = kind.facet;
    this.places = this.arena.copy(places);
    this.sequence = this.arena.copy(places.map((_, k) => k));
    this.colours = colourRanges(mesh, cells).map((ranges) => this.arena.copy(ranges));
  }

  /** A rule that is exact for `degree` on a straight cell. A curved cell's Jacobian asks for two degrees more. */
  rule(degree: number): QuadratureRule {
    const exact = degree + (this.curved ? 2 : 0);
    const { dimension } = this.mesh;
    return this.facet === undefined
      ? simplexRule(dimension, exact)
      : onFacet(simplexRule(dimension - 1, exact), this.facet);
  }

  nodes({ cellNodes, nodesPerCell: n }: FunctionSpace): Int32Array {
    let table = this.nodeTables.get(cellNodes);
    if (!table) {
      table = this.arena.i32(this.cells.length * n);
      for (let k = 0; k < this.cells.length; k++) {
        for (let i = 0; i < n; i++) table[k * n + i] = cellNodes[this.cells[k] * n + i];
      }
      this.nodeTables.set(cellNodes, table);
    }
    return table;
  }

  /** Where each entry of each local matrix lies within its row of the pattern. */
  offsets(test: FunctionSpace, trial: FunctionSpace, pattern: SparsityPattern): Uint16Array {
    let table = this.offsetTables.get(pattern);
    if (!table) {
      const [rows, columns] = [this.nodes(test), this.nodes(trial)];
      const [m, n] = [test.nodesPerCell, trial.nodesPerCell];
      table = this.arena.u16(rows.length * n);
      for (let k = 0; k < rows.length; k++) {
        const [row, first] = [rows[k], Math.floor(k / m) * n];
        const start = pattern.rowStart[row];
        if (pattern.rowStart[row + 1] - start > LONGEST_ROW) {
          throw new RangeError(`Node ${row} has more than ${LONGEST_ROW} neighbours. Remesh around it.`);
        }
        for (let j = 0; j < n; j++) table[k * n + j] = pattern.position(row, columns[first + j]) - start;
      }
      this.offsetTables.set(pattern, table);
    }
    return table;
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }
}

export const domainSize = (mesh: Mesh, { cells, facets }: Domain): number =>
  (facets ?? cells)?.length ?? cellCount(mesh);

/** Sorts a domain's cells by kind. The caller owns the groups. */
export function cellGroups(mesh: Mesh, { cells, facets }: Domain): CellGroup[] {
  const list = facets ?? cells;
  const perCell = facets ? facetsPerCell(mesh) : 1;
  const stray = list?.find((entry) => entry < 0 || entry >= cellCount(mesh) * perCell);
  if (stray !== undefined) throw new RangeError(`The mesh has no ${facets ? 'facet' : 'cell'} ${stray}.`);
  const cellAt = (place: number): number => (list ? Math.floor(list[place] / perCell) : place);

  let order = localityOrder(mesh);
  if (list) {
    const rank = new Int32Array(order.length);
    order.forEach((cell, k) => (rank[cell] = k));
    order = list.map((_, place) => place).sort((a, b) => rank[cellAt(a)] - rank[cellAt(b)]);
  }
  const curvedCells = new Set(mesh.curved?.cells);
  return [false, true].flatMap((curved) =>
    Array.from({ length: perCell }, (_, facet) => {
      const places = order.filter(
        (place) => curvedCells.has(cellAt(place)) === curved && (!facets || facets[place] % perCell === facet),
      );
      return places.length ? [new CellGroup(mesh, { curved, facet: facets && facet }, places.map(cellAt), places)] : [];
    }).flat(),
  );
}

function colourRanges(mesh: Mesh, cells: Int32Array): Int32Array[] {
  const corners = verticesPerCell(mesh);
  const vertices = new Int32Array(cells.length * corners);
  for (let k = 0; k < vertices.length; k++)
    vertices[k] = mesh.cells[cells[Math.floor(k / corners)] * corners + (k % corners)];
  const takenBy = new Int32Array(vertexCount(mesh)).fill(-1);
  const colours: Int32Array[] = [];
  let waiting = Array.from({ length: Math.ceil(cells.length / CELLS_PER_RANGE) }, (_, k) => k * CELLS_PER_RANGE);
  while (waiting.length > 0) {
    const colour = colours.length;
    const ranges: number[] = [];
    waiting = waiting.filter((start) => {
      const end = Math.min(cells.length, start + CELLS_PER_RANGE);
      const own = vertices.subarray(start * corners, end * corners);
      if (own.some((vertex) => takenBy[vertex] === colour)) return true;
      for (const vertex of own) takenBy[vertex] = colour;
      ranges.push(start, end);
      return false;
    });
    colours.push(Int32Array.from(ranges));
  }
  return colours;
}
