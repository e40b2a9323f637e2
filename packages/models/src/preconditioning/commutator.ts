import { Arena } from '@oseen/kernels';
import type { Inverse, Matrix, SparseMatrix } from '@oseen/linalg';
import type { FlowEquations } from '../flow/equations.js';
import { OutletModes } from './outlet-modes.js';
import type { PressureLaplacian } from './pressure-laplacian.js';

/** M^-1 B^T, which takes a potential to its velocity, and its transpose. */
export interface Lift {
  readonly up: SparseMatrix;
  readonly down: SparseMatrix;
}

/**
 * The least-squares commutator (Elman, Howle, Shadid, Shuttleworth and Tuminaro, SIAM J. Sci. Comput. 27, 2006):
 *
 *     S^-1 = L^-1 (B M^-1 A M^-1 B^T) L^-1.
 *
 * It reads the velocity block A itself, so it knows of stabilisation and rheology, and is never stale.
 */
export function commutatorInverse(equations: FlowEquations, laplacian: PressureLaplacian, { up, down }: Lift): Inverse {
  const { alpha, density, viscosity } = equations.variables;
  const A = equations.reduced.block(0, 0) as Matrix;
  const outlets = new OutletModes(equations, laplacian);
  return {
    rows: down.rows,
    columns: down.rows,
    apply(x, y) {
      using arena = new Arena();
      const [velocity, force, potential] = [up.rows, up.rows, down.rows].map((size) => arena.uninitialised(size));
      laplacian.inverse.apply(x, potential);
      up.apply(potential, velocity);
      A.apply(velocity, force);
      down.apply(force, potential);
      laplacian.inverse.apply(potential, y);
      const impedance = density.value * alpha.value + viscosity.value * laplacian.drag;
      outlets.add(impedance, x, y, impedance);
    },
    refresh() {},
    [Symbol.dispose]: () => outlets[Symbol.dispose](),
  };
}
