/** A factorisation broke down. Rows and columns count from 0, in the matrix's own numbering. */
export class FactorizationError extends Error {
  override readonly name: string = 'FactorizationError';

  constructor(
    readonly row: number,
    message: string,
  ) {
    super(message);
  }
}

/** The matrix has no inverse, or none that rounding errors would leave a correct digit of. */
export class SingularMatrixError extends FactorizationError {
  override readonly name = 'SingularMatrixError';

  constructor(row: number, cause = `no pivot is left for unknown ${row}`) {
    super(
      row,
      `The matrix is singular to working precision: ${cause}. ` +
        'Look for a missing boundary condition, or for a constant that nothing fixes, such as the level of a pressure.',
    );
  }
}

/** Cholesky's method was given a matrix that is indefinite, singular to working precision, or not symmetric. */
export class NotPositiveDefiniteError extends FactorizationError {
  override readonly name = 'NotPositiveDefiniteError';

  constructor(row: number, cause = 'has no positive pivot') {
    super(
      row,
      `The matrix is not symmetric positive definite: row ${row} ${cause}. ` +
        'If it is singular, look for a missing boundary condition; otherwise use lu.',
    );
  }
}

/** The matrix holds NaN or an infinity. */
export class NonFiniteMatrixError extends FactorizationError {
  override readonly name = 'NonFiniteMatrixError';

  constructor(row: number, column: number, value: number) {
    super(row, `The matrix has ${value} in row ${row}, column ${column}. Check the values it was assembled from.`);
  }
}

/** Throws a `RangeError` unless there are as many rows as columns. */
export function checkSquare({ rows, columns }: { readonly rows: number; readonly columns: number }): void {
  if (rows !== columns) throw new RangeError(`Only a square matrix has an inverse, and this is ${rows} by ${columns}.`);
}
