import { advect, dot, mass, min, normal, term } from '@oseen/fem';
import { Arena } from '@oseen/kernels';
import { axpby, axpy, diagonalOf, multiplyEntries, type Inverse } from '@oseen/linalg';
import { fixedFacets } from '../flow/constraints.js';
import type { FlowEquations } from '../flow/equations.js';
import type { MethodTable } from './methods.js';
import { OutletModes } from './outlet-modes.js';
import type { PressureLaplacian } from './pressure-laplacian.js';
import { reducedForm } from './reduced-form.js';

export interface SchurComplement {
  readonly equations: FlowEquations;
  readonly laplacian: PressureLaplacian;
}

/** Approximate inverses of the Schur complement. */
export const SCHUR_METHODS: MethodTable<SchurComplement, Inverse> = {
  auto: { build: ({ equations, laplacian }) => convectionDiffusionInverse(equations, laplacian) },
  'convection-diffusion': { build: ({ equations, laplacian }) => convectionDiffusionInverse(equations, laplacian) },
};

/**
 * Pressure convection-diffusion (Kay, Loghin and Wathen, SIAM J. Sci. Comput. 24, 2002), for the Schur complement S:
 *
 *     S^-1 = (rho alpha + mu drag) L^-1 + Mp^-1 (mu + rho w . grad L^-1).
 *
 * The drag of the walls is what keeps it right along a thin vessel, where slow pressure modes drive Poiseuille flow.
 */
function convectionDiffusionInverse(equations: FlowEquations, laplacian: PressureLaplacian): Inverse {
  const { variables, unknowns } = equations;
  const { mesh, p, q, wind, alpha, density, viscosity } = variables;
  const convects = equations.forms.some(({ form }) =>
    form.some((part) => 'name' in part && part.name === 'convection'),
  );
  using arena = new Arena();
  const size = unknowns.free[1].size;
  const inverseMass = arena.f64(size);
  {
    using temporary = new Arena();
    const diagonal = diagonalOf(reducedForm(temporary, unknowns, [mass(p, q)]).partsOf(1, 1)[0]);
    inverseMass.set(diagonal.map((entry) => 2 / ((mesh.dimension + 2) * entry)));
  }
  // The Robin condition where fluid enters is that of Elman and Tuminaro, Electron. Trans. Numer. Anal. 35 (2009).
  const facets = fixedFacets(unknowns);
  const entering = min(dot(wind, normal(mesh)), 0).negated();
  const transport = reducedForm(arena, unknowns, [
    term('convection', advect(wind, p).times(q).times(density), { degree: 2 }),
    term('inflow', mass(p, q).times(entering).times(density), { facets, degree: 2 }),
  ]);
  const outlets = arena.own(new OutletModes(equations, laplacian));
  const potential = arena.f64(size);
  const owned = arena.move();

  return {
    rows: size,
    columns: size,
    apply(x, y) {
      const impedance = density.value * alpha.value + variables.darcy.value + viscosity.value * laplacian.drag;
      laplacian.inverse.apply(x, potential);
      outlets.add(impedance, x, potential);
      transport.partsOf(1, 1)[0].apply(potential, y);
      axpby(viscosity.value, x, convects ? 1 : 0, y);
      multiplyEntries(inverseMass, y, y);
      axpy(impedance, potential, y);
    },
    refresh: () => transport.update(),
    [Symbol.dispose]: () => owned[Symbol.dispose](),
  };
}
