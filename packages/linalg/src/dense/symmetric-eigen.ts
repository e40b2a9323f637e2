import { NonFiniteMatrixError, NotPositiveDefiniteError } from '../direct/errors.js';
import { tridiagonalEigen } from './tridiagonal-eigen.js';

/** The options of `symmetricEigen`. */
export interface SymmetricEigenOptions {
  /** The positive definite M of A x = lambda M x, by rows. By default the identity. */
  readonly mass?: ArrayLike<number>;
  /** false leaves the vectors out, which saves most of the work. */
  readonly vectors?: boolean;
}

/** Eigenvalues of a symmetric problem, with their vectors. */
export interface Eigenpairs {
  /** Ascending. */
  readonly values: Float64Array;
  /** One for each value. They are orthonormal in the product of the mass matrix. */
  readonly vectors: readonly Float64Array[];
}

/**
 * All eigenvalues and eigenvectors of a small symmetric n by n matrix, given by rows, by Householder's reduction and
 * the QR method. Mirrored entries are averaged. The work grows as n^3, so it suits up to about a thousand rows.
 *
 * @throws NonFiniteMatrixError, or NotPositiveDefiniteError for the mass matrix.
 */
export function symmetricEigen(n: number, values: ArrayLike<number>, options: SymmetricEigenOptions = {}): Eigenpairs {
  let A = symmetricRows(n, values);
  const L = options.mass && choleskyRows(symmetricRows(n, options.mass));
  if (L) A = solveRows(L, transposed(solveRows(L, A)));
  const { diagonal, beside, reflectors } = tridiagonalise(A);
  if (options.vectors === false) return tridiagonalEigen(diagonal, beside);

  const basis = A.map((_, i) => {
    const vector = new Float64Array(n);
    vector[i] = 1;
    for (const v of reflectors) addMultiple(-product(v, vector, v.length), v, vector, v.length);
    for (let k = n - 1; L && k >= 0; k--) addMultiple(-(vector[k] /= L[k][k]), L[k], vector, k);
    return vector;
  });
  return tridiagonalEigen(diagonal, beside, basis);
}

function product(x: Float64Array, y: Float64Array, length: number): number {
  let sum = 0;
  for (let i = 0; i < length; i++) sum += x[i] * y[i];
  return sum;
}

function addMultiple(a: number, x: Float64Array, y: Float64Array, length: number): void {
  if (a !== 0) for (let i = 0; i < length; i++) y[i] += a * x[i];
}

const transposed = (A: Float64Array[]): Float64Array[] => A.map((row, i) => row.map((_, j) => A[j][i]));

function symmetricRows(n: number, values: ArrayLike<number>): Float64Array[] {
  if (values.length !== n * n) throw new RangeError(`A ${n} by ${n} matrix cannot have ${values.length} values.`);
  return Array.from({ length: n }, (_, i) =>
    new Float64Array(n).map((_, j) => {
      if (!Number.isFinite(values[i * n + j])) throw new NonFiniteMatrixError(i, j, values[i * n + j]);
      return values[i * n + j] / 2 + values[j * n + i] / 2;
    }),
  );
}

/** Overwrites the lower triangle by its Cholesky factor. */
function choleskyRows(L: Float64Array[]): Float64Array[] {
  L.forEach((row, i) => {
    for (let j = 0; j < i; j++) row[j] = (row[j] - product(row, L[j], j)) / L[j][j];
    const pivot = row[i] - product(row, row, i);
    if (!(pivot > L.length * Number.EPSILON * Math.abs(row[i]))) throw new NotPositiveDefiniteError(i);
    row[i] = Math.sqrt(pivot);
  });
  return L;
}

/** Overwrites A by A L^-T. */
function solveRows(L: Float64Array[], A: Float64Array[]): Float64Array[] {
  for (const row of A) for (let j = 0; j < row.length; j++) row[j] = (row[j] - product(row, L[j], j)) / L[j][j];
  return A;
}

/** Clears the lower triangle row by row from the last, with reflections I - v v^T. The shortest is listed first. */
function tridiagonalise(A: Float64Array[]): { diagonal: number[]; beside: number[]; reflectors: Float64Array[] } {
  const beside: number[] = [];
  const reflectors: Float64Array[] = [];
  for (let m = A.length - 1; m > 0; m--) {
    const largest = A[m].subarray(0, m).reduce((size, entry) => Math.max(size, Math.abs(entry)), 0);
    const v = A[m].slice(0, m).map((entry) => entry / (largest || 1));
    const length = (v[m - 1] < 0 ? -1 : 1) * Math.sqrt(product(v, v, m));
    beside.unshift(-length * largest);
    if (largest === 0) continue;
    v[m - 1] += length;
    const unit = 1 / Math.sqrt(length * v[m - 1]);
    for (let i = 0; i < m; i++) v[i] *= unit;
    reflectors.unshift(v);

    // The reflected matrix is A - v w^T - w v^T, with w = A v - (v . A v / 2) v.
    const w = new Float64Array(m);
    for (let i = 0; i < m; i++) {
      w[i] += product(A[i], v, i + 1);
      addMultiple(v[i], A[i], w, i);
    }
    addMultiple(-product(v, w, m) / 2, v, w, m);
    for (let i = 0; i < m; i++) {
      addMultiple(-v[i], w, A[i], i + 1);
      addMultiple(-w[i], v, A[i], i + 1);
    }
  }
  return { diagonal: A.map((row, i) => row[i]), beside, reflectors };
}
