import { Arena, HeapLimitError, heapUsage } from '@oseen/kernels';
import { isOnHeap, loops, tasksFor } from '@oseen/kernels/internal';
import { checkShapes, type Inverse, type Matrix } from '../operator.js';
import { refillCsr, toCsr } from '../sparse/csr.js';
import { SparseMatrix } from '../sparse/sparse-matrix.js';
import type { Analysis, Ordering } from './analysis.js';
import { choleskyFlops, pivotsOf } from './assembly-tree.js';
import { checkSquare, FactorizationError } from './errors.js';
import { linkFronts, type FrontRecords } from './fronts.js';
import { peakBytes, planJobs, runJobs, type Format } from './jobs.js';
import { probe } from './probe.js';
import { checkFinite, type Scaling } from './scaling.js';
import { Sweeps } from './sweeps.js';

/** The options of `cholesky` and `lu`. */
export interface DirectOptions {
  /** Gives order[new] = old. By default minimum degree, or nested dissection where that saves work. */
  readonly ordering?: Ordering;
  /**
   * The precision that the factors are kept and applied in; they are always computed in double.
   * Single halves the memory and the time of a solve, and suits a preconditioner. The default is double.
   */
  readonly precision?: 'single' | 'double';
}

/** The inverse of a matrix, by its triangular factors. */
export interface Factorization extends Inverse {
  /** The size of L, or of L and U together. */
  readonly entries: number;
}

/** What a factorisation will cost if no pivot is delayed. A plan holds nothing on the heap. */
export interface FactorizationPlan {
  readonly entries: number;
  readonly flops: number;
  /** The heap that factoring needs at its peak, on the present thread team. */
  readonly bytes: number;
  /** Factors the matrix with the values it has now, without analysing it again. */
  factor(): Factorization;
}

/** What sets Cholesky and LU apart. */
export interface Method {
  readonly symmetric: 0 | 1;
  /** Tried in turn, until one gives stable factors. */
  readonly pivotThresholds: readonly number[];
  analyse(matrix: SparseMatrix, ordering?: Ordering): Analysis;
  /** Also checks that the method suits the values. */
  scale(arena: Arena, matrix: SparseMatrix): Scaling;
  readonly Breakdown: new (row: number) => FactorizationError;
}

/** Past this condition number of the scaled matrix, rounding errors cannot be told from singularity. */
const SINGULAR_CONDITION = 1e13;
/** The largest backward error that passes as stable, by the bytes in an entry. */
const STABLE_ERROR = { 4: 1e-3, 8: 1e-11 };

function formatOf({ symmetric }: Method, { precision = 'double' }: DirectOptions): Format {
  if (precision === 'single' || precision === 'double') return [symmetric, precision === 'single' ? 4 : 8];
  throw new RangeError(`The precision must be 'single' or 'double', not '${precision}'.`);
}

function scalarForm(arena: Arena, matrix: Matrix): SparseMatrix {
  checkSquare(matrix);
  const isScalar = matrix instanceof SparseMatrix && matrix.block.rows * matrix.block.columns === 1;
  return isScalar ? matrix : arena.own(toCsr(matrix));
}

function frontEntries([symmetric]: Format, pivots: number, border: number): number {
  return symmetric ? (pivots * (pivots + 1)) / 2 + pivots * border : pivots * (pivots + 2 * border);
}

function predict({ tree }: Analysis, format: Format, matrix: SparseMatrix): Omit<FactorizationPlan, 'factor'> {
  let [entries, flops, indexBytes] = [0, 0, 16 * matrix.values.length + 80 * matrix.rows];
  tree.border.forEach((border, front) => {
    entries += frontEntries(format, pivotsOf(tree, front), border);
    flops += (format[0] ? 1 : 2) * choleskyFlops(pivotsOf(tree, front), border);
    indexBytes += 2 * border + 4 * (loops.FRONT.length + 2);
  });
  return { entries, flops, bytes: Math.ceil(indexBytes + peakBytes(planJobs(tree, format))) };
}

export function plan(method: Method, matrix: Matrix, options: DirectOptions): FactorizationPlan {
  using arena = new Arena();
  const format = formatOf(method, options);
  const csr = scalarForm(arena, matrix);
  const analysis = method.analyse(csr, options.ordering);
  return { ...predict(analysis, format, csr), factor: () => new Multifrontal(method, matrix, options, analysis) };
}

export class Multifrontal implements Factorization {
  readonly rows: number;
  readonly columns: number;
  private readonly format: Format;
  private readonly csr: SparseMatrix;
  private readonly analysis: Analysis;
  private readonly records: FrontRecords;
  private readonly sweeps: Sweeps;
  private readonly arena: Arena;
  /** Undefined after a failure or disposal. */
  private factors: Arena | undefined;

  constructor(
    private readonly method: Method,
    private readonly matrix: Matrix,
    options: DirectOptions,
    analysis?: Analysis,
  ) {
    using arena = new Arena();
    this.rows = this.columns = matrix.rows;
    this.format = formatOf(method, options);
    this.csr = scalarForm(arena, matrix);
    this.analysis = analysis ?? method.analyse(this.csr, options.ordering);
    const { bytes } = predict(this.analysis, this.format, this.csr);
    if (bytes > heapUsage().capacity - heapUsage().used) throw new HeapLimitError(bytes);
    const { tree, rowOrder } = this.analysis;
    this.records = linkFronts(arena, tree, this.csr.pattern, rowOrder);
    this.sweeps = new Sweeps(arena, tree, rowOrder, this.records, this.format);
    this.factor();
    this.arena = arena.move();
  }

  get entries(): number {
    const { size, eliminated, length } = loops.FRONT;
    let entries = 0;
    for (let at = 0; this.factors && at < this.records.length; at += length) {
      const pivots = this.records[at + eliminated];
      entries += frontEntries(this.format, pivots, this.records[at + size] - pivots);
    }
    return entries;
  }

  apply(b: Float64Array, x: Float64Array): void {
    checkShapes(this, b, x);
    if (!this.factors) throw new Error('There are no factors to solve with: they were disposed, or a refresh failed.');
    if (isOnHeap(b) && isOnHeap(x)) return this.sweeps.solve(b, x);
    using arena = new Arena();
    const vector = arena.copy(b);
    this.sweeps.solve(vector, vector);
    x.set(vector);
  }

  refresh(): void {
    this.dropFactors();
    if (this.csr !== this.matrix) refillCsr(this.csr, this.matrix);
    this.factor();
  }

  [Symbol.dispose](): void {
    this.dropFactors();
    this.arena[Symbol.dispose]();
  }

  private dropFactors(): void {
    this.factors?.[Symbol.dispose]();
    this.factors = undefined;
  }

  private factor(): void {
    const { csr, method, format, records, sweeps } = this;
    const { tree } = this.analysis;
    const { rows, rowStart, columnIndex } = csr.pattern;
    using arena = new Arena();
    checkFinite(csr);
    const scaling = method.scale(arena, csr);
    const values = arena.uninitialized(csr.values.length);
    loops.scaleEntries(
      tasksFor(values.length),
      rows,
      rowStart,
      columnIndex,
      csr.values,
      scaling.rows,
      scaling.columns,
      values,
    );
    sweeps.rescale(scaling);

    const breakdown = (pivot: number): Error => new method.Breakdown(tree.order[pivot]);
    let worst = 0;
    for (const pivotThreshold of method.pivotThresholds) {
      using factors = new Arena();
      runJobs(planJobs(tree, format), { records, values, format, pivotThreshold, breakdown }, factors);
      const { condition, backwardError, loosest } = probe(csr, scaling, (b, x) => sweeps.solve(b, x));
      worst = loosest;
      if (backwardError > STABLE_ERROR[format[1]]) continue;
      if (!(condition < SINGULAR_CONDITION)) throw new method.Breakdown(loosest);
      this.factors = factors.move();
      return;
    }
    throw new FactorizationError(
      worst,
      `Elimination is unstable on this matrix, most at unknown ${worst}. Try another ordering.`,
    );
  }
}
