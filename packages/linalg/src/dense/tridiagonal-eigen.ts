/**
 * The eigenvalues of a symmetric tridiagonal matrix, ascending, by QR steps with Wilkinson's shift (Golub and Van Loan,
 * Matrix Computations, section 8.3). `beside[i]` joins unknowns i and i + 1.
 *
 * `basis` has a vector, of any length, for each unknown. They are rotated in place, and come back as the combinations
 * that the eigenvectors describe. So short ones give a few components of each eigenvector, at little cost.
 */
export function tridiagonalEigen(
  diagonal: ArrayLike<number>,
  beside: ArrayLike<number>,
  basis: readonly Float64Array[] = [],
): { values: Float64Array; vectors: Float64Array[] } {
  const [d, e] = [Float64Array.from(diagonal), Float64Array.from(beside)];
  let size = 0;
  for (let i = 0; i < d.length; i++) size = Math.max(size, Math.abs(d[i]), i > 0 ? Math.abs(e[i - 1]) : 0);
  // Beside two zeros only the size of the whole tells what is small.
  const joined = (i: number): boolean =>
    Math.abs(e[i]) > Number.EPSILON * (Math.abs(d[i]) + Math.abs(d[i + 1]) + Number.EPSILON * size);

  for (let last = d.length - 1; last > 0;) {
    let first = last;
    while (first > 0 && joined(first - 1)) first--;
    if (first === last) last--;
    else chaseBulge(d, e, first, last, basis);
  }
  const order = [...d.keys()].sort((i, j) => d[i] - d[j]);
  return { values: Float64Array.from(order, (i) => d[i]), vectors: basis.length > 0 ? order.map((i) => basis[i]) : [] };
}

function chaseBulge(
  d: Float64Array,
  e: Float64Array,
  first: number,
  last: number,
  basis: readonly Float64Array[],
): void {
  const [gap, link] = [(d[last - 1] - d[last]) / 2, e[last - 1]];
  const shift = d[last] - link * (link / (gap + (gap < 0 ? -1 : 1) * Math.hypot(gap, link)));
  let x = d[first] - shift;
  let bulge = e[first];
  for (let k = first; k < last; k++) {
    const length = Math.hypot(x, bulge);
    const c = length === 0 ? 1 : x / length;
    const s = length === 0 ? 0 : bulge / length;
    if (k > first) e[k - 1] = length;
    const turn = s * (d[k + 1] - d[k]) + 2 * c * e[k];
    d[k] += s * turn;
    d[k + 1] -= s * turn;
    x = e[k] = c * turn - e[k];
    if (k + 1 < last) {
      bulge = s * e[k + 1];
      e[k + 1] *= c;
    }
    if (basis.length > 0) rotate(c, s, basis[k], basis[k + 1]);
  }
}

function rotate(c: number, s: number, u: Float64Array, v: Float64Array): void {
  for (let i = 0; i < u.length; i++) {
    const old = u[i];
    u[i] = c * old + s * v[i];
    v[i] = c * v[i] - s * old;
  }
}
