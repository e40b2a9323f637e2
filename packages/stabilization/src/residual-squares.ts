import {
  cellDiameter,
  facetDiameter,
  inner,
  pow,
  term,
  type Expression,
  type IntegralOptions,
  type Term,
} from '@oseen/fem';
import type { Mesh } from '@oseen/geometry';

// The residuals that a discrete H^-1 norm cannot see, with no free parameter. `tested` is the same residual of the
// test functions. Duan, Tan, Yang and You, An SPD stabilized finite element method for Stokes equations, (3.2)-(3.3).

/** sum_K h_K^2 (residual, tested)_K */
export const cellResidualSquares = (mesh: Mesh, residual: Expression, tested: Expression, degree?: number): Term =>
  term('cell residuals', inner(residual, tested).times(pow(cellDiameter(mesh), 2)), { degree });

/** sum_F h_F (residual, tested)_F */
export const facetResidualSquares = (
  mesh: Mesh,
  residual: Expression,
  tested: Expression,
  where: IntegralOptions,
): Term => term('facet residuals', inner(residual, tested).times(facetDiameter(mesh)), where);
