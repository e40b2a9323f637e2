import { facetsPerCell, referenceCells, topology, type Mesh } from '@oseen/geometry';
import { Arena } from '@oseen/kernels';
import { loops, tasksFor } from '@oseen/kernels/internal';
import type { SparsityPattern } from '@oseen/linalg';
import type { CellKind } from '../compiler/pullback.js';
import type { Point } from '../elements/element.js';
import { lagrange } from '../elements/lagrange.js';
import type { Site } from '../language/scalar.js';
import { cellRule, facetRule } from '../quadrature/cell-rules.js';
import type { QuadratureRule } from '../quadrature/simplex-rules.js';
import type { FunctionSpace } from '../spaces/function-space.js';
import { colorRanges } from './coloring.js';

export interface GroupKind extends CellKind {
  /** `vertices` gives the neighbour's local number for each vertex of the facet. */
  readonly neighbor?: CellKind & { readonly vertices: readonly number[] };
  readonly ownRule?: QuadratureRule;
}

/** A space on the cells of a group, or on those across their facets. */
export interface Side {
  readonly space: FunctionSpace;
  readonly across: boolean;
}

/** Cells of one kind, in the order that the kernel visits them, with the tables that it reads for them. */
export class CellGroup implements Disposable {
  /** Each cell's index in the list that the domain gave. */
  readonly places: Int32Array;
  /** 0, 1, 2, ... */
  readonly sequence: Int32Array;
  /** For each colour, (start, end) ranges of cells that share no vertex, so that threads can add without locks. */
  readonly colors: readonly Int32Array[];
  /** The cells, and then those across if there are any, each with its tables. */
  private readonly sides: readonly {
    cells: Int32Array;
    nodes: Map<Int32Array, Int32Array>;
    signs: Map<Int8Array, Float64Array>;
    offsets: Map<SparsityPattern, Uint16Array>;
  }[];
  private readonly arena = new Arena();

  constructor(
    readonly mesh: Mesh,
    readonly kind: GroupKind,
    readonly cells: Int32Array,
    places: Int32Array,
  ) {
    const perCell = facetsPerCell(mesh);
    const beyond = (cell: number): number =>
      Math.floor(topology(mesh).neighbors[cell * perCell + (kind.facet ?? 0)] / perCell);
    const lists = kind.neighbor ? [cells, cells.map(beyond)] : [cells];
    this.sides = lists.map((list) => ({ cells: list, nodes: new Map(), signs: new Map(), offsets: new Map() }));
    this.places = this.arena.copy(places);
    this.sequence = this.arena.copy(places.map((_, k) => k));
    this.colors = colorRanges(mesh, lists).map((ranges) => this.arena.copy(ranges));
  }

  /** A rule for an integrand of a degree, times the Jacobian: that of a curved cell counts as two degrees. */
  rule(degree: number): QuadratureRule {
    const { shape, dimension } = this.mesh;
    const { curved, facet, ownRule } = this.kind;
    const exact = degree + (curved ? 2 : referenceCells[shape].isSimplex ? 0 : dimension - 1);
    return ownRule ?? (facet === undefined ? cellRule(shape, exact) : facetRule(shape, facet, exact));
  }

  /** Where a site lies on its reference cell, when the group's own cells are at `point`. */
  pointAt(site: Site | undefined, point: Point): Point {
    const { facet, neighbor } = this.kind;
    if (site?.point || !site?.across || !neighbor || facet === undefined) return site?.point ?? point;
    const { vertices, facets } = referenceCells[this.mesh.shape];
    const shares = lagrange(1).on(this.mesh.shape).tabulate(point);
    return point.map((_, axis) =>
      facets[facet].reduce((sum, own, k) => sum + shares[own] * vertices[neighbor.vertices[k]][axis], 0),
    );
  }

  nodes({ space, across }: Side): Int32Array {
    const { cells, nodes } = this.sides[Number(across)];
    return cached(nodes, space.cellNodes, () =>
      inOrder(cells, space.cellNodes, this.arena.i32(cells.length * space.nodesPerCell)),
    );
  }

  signs({ space, across }: Side): Float64Array | undefined {
    const { cells, signs } = this.sides[Number(across)];
    const all = space.signs;
    return all && cached(signs, all, () => inOrder(cells, all, this.arena.f64(cells.length * space.nodesPerCell)));
  }

  /** Where each entry of each local matrix lies within its row of the pattern. */
  offsets(test: Side, trial: Side, pattern: SparsityPattern): Uint16Array {
    // The pattern tells whether the trial side is the test side.
    return cached(this.sides[Number(test.across)].offsets, pattern, () => {
      const [rows, columns] = [this.nodes(test), this.nodes(trial)];
      const [m, n] = [test.space.nodesPerCell, trial.space.nodesPerCell];
      const table = this.arena.u16(rows.length * n);
      const { rowStart, columnIndex } = pattern;
      loops.localOffsets(tasksFor(table.length), this.cells.length, m, rows, n, columns, rowStart, columnIndex, table);
      return table;
    });
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }
}

function cached<Key, Value>(known: Map<Key, Value>, key: Key, make: () => Value): Value {
  const value = known.get(key) ?? make();
  known.set(key, value);
  return value;
}

/** Fills a table with the entries that `all` has for each of some cells. */
function inOrder<Table extends Int32Array | Float64Array>(
  cells: Int32Array,
  all: ArrayLike<number>,
  table: Table,
): Table {
  const n = table.length / cells.length;
  for (let k = 0; k < cells.length; k++) for (let i = 0; i < n; i++) table[k * n + i] = all[cells[k] * n + i];
  return table;
}
