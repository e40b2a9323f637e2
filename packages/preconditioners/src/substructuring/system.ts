import type { Entries, Inverse, SparseMatrix } from '@oseen/linalg';

/** One subdomain's share of a matrix. */
export interface Subdomain {
  /** Assembled on this subdomain's cells alone, so it is no block of the whole matrix. Convection should be in skew form. */
  readonly matrix: Entries;
  /** The system's unknown for each row. */
  readonly unknowns: Int32Array;
  /** Its viscosity or diffusivity, for the weights on the interface. Default 1. */
  readonly coefficient?: number;
}

/** A matrix as the sum of its subdomains' matrices, which are borrowed and may change their values. */
export interface DecomposedSystem {
  readonly size: number;
  readonly subdomains: readonly Subdomain[];
  /** Vectors that diffusion does not resist, such as a flow's rigid motions. By default the constant. */
  readonly modes?: readonly Float64Array[];
  /** In a flow, the unknowns from this one on are pressures, of which all ones is the constant. */
  readonly firstPressure?: number;
  /** The integral of each pressure's basis function. By default all are equal. */
  readonly volumes?: Float64Array;
}

/** The options that `neumannNeumann`, `bdd` and `bddc` share. */
export interface SubstructuringOptions {
  /** Subdomains share an unknown in proportion to their `coefficient`, the default, or to their diagonal entries for it. */
  readonly weights?: 'coefficient' | 'diagonal';
  /** The power of those in the weights: at least 1/2 to be robust to jumps. Default 1. */
  readonly exponent?: number;
  /** Inverts a subdomain's matrices, which have multipliers with a zero diagonal. By default `lu`. */
  readonly local?: (matrix: SparseMatrix) => Inverse;
}

export function checkSystem({ size, subdomains, modes = [], firstPressure = size, volumes }: DecomposedSystem): void {
  if (subdomains.length < 2) throw new RangeError('Substructuring needs at least two subdomains.');
  const lastHolder = new Int32Array(size).fill(-1);
  subdomains.forEach(({ matrix, unknowns, coefficient = 1 }, s) => {
    if (matrix.rows !== unknowns.length || matrix.columns !== unknowns.length)
      throw new RangeError(
        `Subdomain ${s} has ${unknowns.length} unknowns, and a ${matrix.rows} by ${matrix.columns} matrix.`,
      );
    if (!(coefficient > 0 && coefficient < Infinity))
      throw new RangeError(`The coefficient of subdomain ${s} must be positive, not ${coefficient}.`);
    for (const unknown of unknowns) {
      if (!(lastHolder[unknown] < s))
        throw new RangeError(`Subdomain ${s} has unknown ${unknown} twice, or it is not among the system's ${size}.`);
      lastHolder[unknown] = s;
    }
  });
  if (lastHolder.includes(-1)) throw new RangeError(`Unknown ${lastHolder.indexOf(-1)} is in no subdomain.`);
  if (modes.some(({ length }) => length !== size)) throw new RangeError(`Each mode needs ${size} entries.`);
  if (volumes && volumes.length !== size - firstPressure)
    throw new RangeError(`There are ${volumes.length} volumes for ${size - firstPressure} pressures.`);
}
