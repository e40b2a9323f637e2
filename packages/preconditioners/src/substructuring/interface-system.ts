import { Arena } from '@oseen/kernels';
import { lu, toCsr, transpose } from '@oseen/linalg';
import type { DerivedMatrix, EntryVisitor, Inverse, Operator, SparseMatrix } from '@oseen/linalg';
import { derivedCsr, sideBySide, type SideBySide } from '@oseen/linalg/internal';
import { layoutOf, type Layout, type Local } from './layout.js';
import { checkSystem, type DecomposedSystem, type SubstructuringOptions } from './system.js';

type Side = 'boundary' | 'interior';

/**
 * S = sum_i R_i^T S_i R_i, what is left of a system when each subdomain's interior I is eliminated. No
 * S_i = K_GG - K_GI K_II^-1 K_IG is formed: the blocks of all subdomains stand side by side, and act at once.
 */
export class InterfaceSystem implements Operator, Disposable {
  readonly rows: number;
  readonly columns: number;
  readonly layout: Layout;
  /** From the interface to each subdomain's copy of its part, and the sum of those copies. */
  readonly spread: SparseMatrix;
  readonly collect: SparseMatrix;
  /** The diagonals of all W_i in turn. They add up to one at each unknown. */
  readonly weights: Float64Array;
  private readonly blocks: Record<'GG' | 'GI' | 'IG', DerivedMatrix>;
  private readonly interiorMatrices: DerivedMatrix[];
  private readonly interiorInverses: Inverse[];
  private readonly dirichlet: SideBySide;
  /** From the interface and from the interiors to the system's unknowns, and back. */
  private readonly embed: Record<Side, SparseMatrix>;
  private readonly extract: Record<Side, SparseMatrix>;
  private readonly work: Record<'copies' | 'images' | 'load' | 'solution', Float64Array>;
  private readonly arena: Arena;

  constructor(
    readonly system: DecomposedSystem,
    readonly options: SubstructuringOptions,
  ) {
    checkSystem(system);
    const { exponent = 1, local = lu } = options;
    if (!(exponent >= 0 && exponent < Infinity))
      throw new RangeError(`The exponent must be zero or more, not ${exponent}.`);
    using arena = new Arena();
    const layout = (this.layout = layoutOf(system));
    const { locals, boundaries, interiors } = layout;
    const n = (this.rows = this.columns = layout.interface.length);
    const matrixOf = (
      rows: number,
      columns: number,
      entries: (local: Local, visit: EntryVisitor) => void,
    ): SparseMatrix =>
      arena.own(toCsr({ rows, columns, forEachEntry: (visit) => locals.forEach((each) => entries(each, visit)) }));

    this.spread = matrixOf(boundaries, n, ({ boundary, boundaryStart }, visit) =>
      boundary.forEach((index, k) => visit(boundaryStart + k, index, 1)),
    );
    this.collect = arena.own(transpose(this.spread));
    const { size, firstPressure = size } = system;
    this.embed = {
      boundary: matrixOf(size, n, ({ boundary, unknowns, level }, visit) =>
        unknowns.forEach((unknown, k) => {
          if (unknown >= 0 && k < boundary.length)
            visit(unknown, boundary[k], 1 / layout.interface[boundary[k]].holders.length);
          if (unknown >= firstPressure && level >= 0) visit(unknown, boundary[level], 1);
        }),
      ),
      interior: matrixOf(size, interiors, ({ boundary, unknowns, interiorStart }, visit) =>
        unknowns
          .subarray(boundary.length)
          .forEach((unknown, k) => unknown >= 0 && visit(unknown, interiorStart + k, 1)),
      ),
    };
    this.extract = {
      boundary: arena.own(transpose(this.embed.boundary)),
      interior: arena.own(transpose(this.embed.interior)),
    };

    const block = (row: Side, column: Side): DerivedMatrix => arena.own(stacked(locals, row, column));
    this.blocks = {
      GG: block('boundary', 'boundary'),
      GI: block('boundary', 'interior'),
      IG: block('interior', 'boundary'),
    };
    this.interiorMatrices = locals.map((each) =>
      arena.own(stacked([{ ...each, interiorStart: 0 }], 'interior', 'interior')),
    );
    this.interiorInverses = this.interiorMatrices.map((matrix) => arena.own(local(matrix)));
    this.dirichlet = arena.own(sideBySide(this.interiorInverses));
    const [copies, images, load, solution] = [boundaries, boundaries, interiors, interiors].map((m) => arena.f64(m));
    this.work = { copies, images, load, solution };
    this.weights = arena.f64(boundaries);
    this.weigh();
    this.arena = arena.move();
  }

  apply(x: Float64Array, y: Float64Array): void {
    const { copies, images } = this.work;
    this.spread.apply(x, copies);
    this.applyEach(copies, images);
    this.collect.apply(images, y);
  }

  /** Each S_i, on its own copy of the interface. */
  applyEach(copies: Float64Array, images: Float64Array): void {
    const { load, solution } = this.work;
    this.blocks.IG.apply(copies, load);
    this.dirichlet.apply(load, solution);
    this.blocks.GG.apply(copies, images);
    this.blocks.GI.accumulate(-1, solution, images);
  }

  /** The interface's right-hand side, for the system's b. */
  condense(b: Float64Array, g: Float64Array): void {
    const { load, solution, images } = this.work;
    this.extract.interior.apply(b, load);
    this.dirichlet.apply(load, solution);
    this.blocks.GI.apply(solution, images);
    this.extract.boundary.apply(b, g);
    this.collect.accumulate(-1, images, g);
  }

  /** The system's x, from its values on the interface. */
  recover(b: Float64Array, values: Float64Array, x: Float64Array): void {
    const { load, solution, copies } = this.work;
    this.extract.interior.apply(b, load);
    this.spread.apply(values, copies);
    this.blocks.IG.accumulate(-1, copies, load);
    this.dirichlet.apply(load, solution);
    this.embed.boundary.apply(values, x);
    this.embed.interior.accumulate(1, solution, x);
  }

  refresh(): void {
    const parts = [this.dirichlet, ...Object.values(this.blocks), ...this.interiorMatrices, ...this.interiorInverses];
    for (const part of parts) part.refresh();
    this.weigh();
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }

  /** W_i = c_i^gamma / sum_j c_j^gamma. Where a subdomain has no c, as at a pressure, all count the same. */
  private weigh(): void {
    const { weights, options, layout } = this;
    const { pattern, values } = this.blocks.GG;
    layout.locals.forEach(({ boundary, boundaryStart }, s) => {
      for (let k = boundaryStart; k < boundaryStart + boundary.length; k++) {
        const diagonal = Math.abs(values[pattern.position(k, k)] ?? 0);
        weights[k] = options.weights === 'diagonal' ? diagonal : (this.system.subdomains[s].coefficient ?? 1);
      }
    });
    const { rowStart, columnIndex } = this.collect.pattern;
    for (let index = 0; index < this.rows; index++) {
      const places = columnIndex.subarray(rowStart[index], rowStart[index + 1]);
      const sizes = Array.from(places, (k) => weights[k]);
      const shares = sizes.map((c) => (sizes.includes(0) ? 1 : (c / Math.max(...sizes)) ** (options.exponent ?? 1)));
      const total = shares.reduce((sum, share) => sum + share);
      places.forEach((k, holder) => (weights[k] = shares[holder] / total));
    }
  }
}

/** One block of each subdomain's matrix, along a diagonal. */
function stacked(locals: readonly Local[], row: Side, column: Side): DerivedMatrix {
  const sizeOf = (side: Side): number =>
    locals.reduce(
      (sum, { boundary, unknowns }) =>
        sum + (side === 'boundary' ? boundary.length : unknowns.length - boundary.length),
      0,
    );
  return derivedCsr({
    rows: sizeOf(row),
    columns: sizeOf(column),
    forEachEntry(visit) {
      for (const { matrix, boundary, boundaryStart, interiorStart } of locals) {
        const b = boundary.length;
        const [outerRow, outerColumn] = [row === 'boundary', column === 'boundary'];
        const [down, across] = [outerRow, outerColumn].map((outer) => (outer ? boundaryStart : interiorStart - b));
        matrix.forEachEntry(
          (i, j, value) => i < b === outerRow && j < b === outerColumn && visit(i + down, j + across, value),
        );
      }
    },
  });
}
