/** The n-point Gauss rule on [0, 1] for the weight (1 - x)^alpha, exact to degree 2n - 1. */
export function gaussJacobi(n: number, alpha: number): { point: number; weight: number }[] {
  const roots: number[] = [];
  for (let k = 0; k < n; k++) {
    // Newton's method from the left finds the smallest root that has not been divided out.
    let x = -1;
    for (let iteration = 0, change = 1; Math.abs(change) > 1e-15 && iteration < 200; iteration++) {
      const { value, slope } = jacobi(n, alpha, x);
      change = value / (slope - value * roots.reduce((sum, root) => sum + 1 / (x - root), 0));
      x -= change;
    }
    roots.push(x);
  }
  return roots.map((x) => ({ point: (1 + x) / 2, weight: 1 / ((1 - x * x) * jacobi(n, alpha, x).slope ** 2) }));
}

/** The Jacobi polynomial P_n^(alpha, 0) on [-1, 1] and its derivative, by the three-term recurrence. */
function jacobi(n: number, alpha: number, x: number): { value: number; slope: number } {
  let older = { value: 1, slope: 0 };
  let last = { value: (alpha + (alpha + 2) * x) / 2, slope: (alpha + 2) / 2 };
  for (let k = 2; k <= n; k++) {
    const s = 2 * k + alpha;
    const divisor = 2 * k * (k + alpha) * (s - 2);
    const a = ((s - 1) * s * (s - 2)) / divisor;
    const b = ((s - 1) * alpha ** 2) / divisor;
    const c = (2 * (k + alpha - 1) * (k - 1) * s) / divisor;
    const value = (a * x + b) * last.value - c * older.value;
    [older, last] = [last, { value, slope: a * last.value + (a * x + b) * last.slope - c * older.slope }];
  }
  return last;
}
