/** A diagonal entry below this share of its column is rounding error. */
const SINGULAR = 64 * Number.EPSILON;

/** The problem min |beta e_1 - H y| for an upper Hessenberg H that grows by columns, kept triangular by rotations. */
export class HessenbergLeastSquares {
  private readonly columns: Float64Array[] = [];
  private readonly rotations: (readonly [cos: number, sin: number])[] = [];
  private readonly rightHandSide: number[];

  constructor(beta: number) {
    this.rightHandSide = [beta];
  }

  get residual(): number {
    return Math.abs(this.rightHandSide[this.columns.length]);
  }

  /** Takes over the next column. Refuses one that is not finite or depends on the others. */
  append(column: Float64Array): boolean {
    const k = this.columns.length;
    this.rotations.forEach(([cos, sin], j) => {
      [column[j], column[j + 1]] = [cos * column[j] + sin * column[j + 1], cos * column[j + 1] - sin * column[j]];
    });
    const diagonal = Math.hypot(column[k], column[k + 1]);
    if (!(diagonal > SINGULAR * Math.hypot(...column))) return false;
    const [cos, sin] = [column[k] / diagonal, column[k + 1] / diagonal];
    this.rotations.push([cos, sin]);
    this.columns.push(column.fill(diagonal, k).subarray(0, k + 1));
    this.rightHandSide.push(-sin * this.rightHandSide[k]);
    this.rightHandSide[k] *= cos;
    return true;
  }

  solve(): number[] {
    const y = this.rightHandSide.slice(0, -1);
    for (let k = y.length - 1; k >= 0; k--) {
      y[k] /= this.columns[k][k];
      for (let j = 0; j < k; j++) y[j] -= this.columns[k][j] * y[k];
    }
    return y;
  }

  /** The summed lengths of the terms of H y. Rounding errors in H reach the residual magnified by this. */
  magnitude(y: readonly number[]): number {
    return this.columns.reduce((sum, column, k) => sum + Math.abs(y[k]) * Math.hypot(...column), 0);
  }
}
