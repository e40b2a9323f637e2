import { cellProjection, term, type Expression, type Operand, type Term } from '@oseen/fem';

/**
 * -(p - Psi p, q - Psi q) / viscosity, where Psi projects on polynomials of a degree in each cell. Barrenechea, Bosy
 * and Dolean, Stabilised hybrid discontinuous Galerkin methods for the Stokes problem with non-standard boundary
 * conditions (2018), (2.2).
 */
export function pressureFluctuation(
  p: Expression,
  q: Expression,
  { viscosity, degree }: { readonly viscosity: Operand; readonly degree: number },
): Term {
  const fluctuation = (f: Expression): Expression => f.minus(cellProjection(f, degree));
  return term('pressure fluctuation', fluctuation(p).times(fluctuation(q)).negated().over(viscosity));
}
