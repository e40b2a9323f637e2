import { Arena } from '@oseen/kernels';
import { axpby, lowRank } from '@oseen/linalg';
import type { Inverse, Matrix, Operator } from '@oseen/linalg';
import { combine, multiplyEntries } from '@oseen/linalg/internal';
import type { FlowEquations } from '../flow/equations.js';
import { removeAlong, type Completing } from '../solving/completing.js';
import { OutletModes } from './outlet-modes.js';
import type { PressureLaplacian } from './pressure-laplacian.js';

/** The factors of L = D M^-1 D^T. */
export interface Lift {
  readonly divergence: Operator;
  readonly inverseMass: Float64Array;
  /** M^-1 D^T, which takes a potential to its velocity. */
  readonly potentialFlow: Operator;
}

/**
 * Preconditions [A -D^T; -D 0] (u, p) = (f, g) by a velocity solve, a projection, and a least-squares pressure:
 *
 *     u* = A^-1 f,    u = u* - M^-1 D^T L^-1 (g + D u*),    p = L^-1 D M^-1 (A u - f).
 *
 * It is the distributive relaxation of Wang and Chen (J. Sci. Comput. 56, 2013), but with the pressure taken from the
 * whole residual. Every iterate conserves mass and leaves no gradient in the residual, which are the two errors that
 * would add up along a vessel. A u is on its way, so the product with the matrix costs little more. It takes over `first`.
 */
export function projectionInverse(
  equations: FlowEquations,
  laplacian: PressureLaplacian,
  { divergence, inverseMass, potentialFlow }: Lift,
  first: Inverse,
): Inverse & Completing {
  const { reduced, unknowns, portTerms, variables } = equations;
  const outlets = new OutletModes(equations, laplacian);
  const resistances = lowRank(unknowns.free[0].size, portTerms);
  const parts = (x: Float64Array): Float64Array[] => [unknowns.slice(x, 0), unknowns.slice(x, 1)];

  /** A resistance takes the place of more inertia behind its outlet, so the potential is not zero there. */
  function project(u: Float64Array, g: Float64Array): void {
    using arena = new Arena();
    const [source, potential, flow] = [g, g, u].map(({ length }) => arena.uninitialized(length));
    divergence.apply(u, source);
    axpby(-1, g, -1, source);
    laplacian.inverse.apply(source, potential);
    const { alpha, density, viscosity, darcy } = variables;
    const levels = outlets.raise(
      density.value * alpha.value + darcy.value + viscosity.value * laplacian.drag,
      potential,
    );
    potentialFlow.apply(potential, flow);
    axpby(1, flow, 1, u);
    levels.forEach((level, k) => {
      const { indices, values } = portTerms[k].left;
      indices.forEach((i, entry) => (u[i] -= level * inverseMass[i] * values[entry]));
    });
  }

  function complete(x: Float64Array, y: Float64Array, image: Float64Array): void {
    const [[f, g], [u, p], [force, continuity]] = [x, y, image].map(parts);
    removeAlong(unknowns.blocked, u);
    project(u, g);
    (reduced.block(0, 0) as Matrix).apply(u, force);
    if (portTerms.some(({ weight }) => weight !== 0)) resistances.accumulate(1, u, force);

    using arena = new Arena();
    const excess = arena.uninitialized(u.length);
    combine([1, -1], [force, f], 0, excess);
    multiplyEntries(inverseMass, excess, excess);
    divergence.apply(excess, continuity);
    laplacian.inverse.apply(continuity, p);

    reduced.block(0, 1)?.accumulate(1, p, force);
    (reduced.block(1, 0) as Matrix).apply(u, continuity);
    reduced.block(1, 1)?.accumulate(1, p, continuity);
    equations.finishProduct(y, image);
  }

  const guess = (x: Float64Array, y: Float64Array): void => first.apply(parts(x)[0], parts(y)[0]);
  return {
    rows: unknowns.size,
    columns: unknowns.size,
    guess,
    complete,
    apply(x, y) {
      using arena = new Arena();
      guess(x, y);
      complete(x, y, arena.uninitialized(x.length));
    },
    refresh: () => first.refresh(),
    [Symbol.dispose]() {
      outlets[Symbol.dispose]();
      first[Symbol.dispose]();
    },
  };
}
