import { advect, dot, mass, min, normal, term } from '@oseen/fem';
import { Arena } from '@oseen/kernels';
import { axpby, axpy, diagonalOf, type Inverse, type Operator } from '@oseen/linalg';
import { multiplyEntries } from '@oseen/linalg/internal';
import { schwarzOverRanks } from '@oseen/preconditioners/internal';
import { fixedFacets } from '../flow/constraints.js';
import type { FlowEquations } from '../flow/equations.js';
import { method, type Method, type MethodTable } from './methods.js';
import { OutletModes } from './outlet-modes.js';
import type { PressureLaplacian } from './pressure-laplacian.js';
import { PressureMasses, viscousInverse, type ViscousKind } from './pressure-mass.js';
import { reducedForm } from './reduced-form.js';

export interface SchurComplement {
  readonly equations: FlowEquations;
  readonly laplacian: PressureLaplacian;
}

const viscous = (kind: ViscousKind): Method<SchurComplement, Inverse> =>
  method({
    options: { tolerance: { least: 1e-12, most: 0.5 } },
    build: (system: SchurComplement, { tolerance }) => withViscousPart(system, kind, tolerance),
  });

/** Approximate inverses of the Schur complement. A viscosity that varies needs the weighted mass matrix. */
export const SCHUR_METHODS: MethodTable<SchurComplement, Inverse> = {
  auto: {
    build: ({ equations, laplacian }) =>
      equations.physics.rheology
        ? withViscousPart({ equations, laplacian }, 'weighted-mass')
        : convectionDiffusionInverse(equations, laplacian),
  },
  'convection-diffusion': { build: ({ equations, laplacian }) => convectionDiffusionInverse(equations, laplacian) },
  'weighted-mass': viscous('weighted-mass'),
  'lumped-mass': { build: (system) => withViscousPart(system, 'lumped-mass') },
  interface: viscous('interface'),
  mass: viscous('mass'),
};

/** Stands for mu Mp^-1 where mu varies. */
interface ViscousPart {
  readonly inverse: Operator;
  /** The viscosity with which the walls hold back a flow along the whole domain. */
  atWalls(): number;
}

function withViscousPart({ equations, laplacian }: SchurComplement, kind: ViscousKind, tolerance?: number): Inverse {
  using arena = new Arena();
  const masses = arena.own(new PressureMasses(equations));
  const inverse = arena.own(
    schwarzOverRanks(equations.unknowns.free[1].halo, () => viscousInverse(masses, kind, tolerance)),
  );
  // Too much drag does more harm than too little, and in an enclosure no flow runs from end to end.
  const atWalls = (): number => (equations.gauge ? 0 : masses.least);
  const whole = arena.own(convectionDiffusionInverse(equations, laplacian, { inverse, atWalls }));
  const owned = arena.move();
  return {
    ...whole,
    refresh() {
      masses.update();
      inverse.refresh();
      whole.refresh();
    },
    [Symbol.dispose]: () => owned[Symbol.dispose](),
  };
}

/**
 * Pressure convection-diffusion (Kay, Loghin and Wathen, SIAM J. Sci. Comput. 24, 2002), for the Schur complement S:
 *
 *     S^-1 = (rho alpha + mu drag) L^-1 + Mp^-1 (mu + rho w . grad L^-1).
 *
 * The drag of the walls is what keeps it right along a thin vessel, where slow pressure modes drive Poiseuille flow.
 * For steady Stokes flow in an enclosure, a viscous part is all that is left.
 */
function convectionDiffusionInverse(
  equations: FlowEquations,
  laplacian: PressureLaplacian,
  part?: ViscousPart,
): Inverse {
  const { variables, unknowns, convects } = equations;
  const { mesh, p, q, wind, alpha, density, viscosity } = variables;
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
      const drag = (part?.atWalls() ?? viscosity.value) * laplacian.drag;
      const impedance = density.value * alpha.value + variables.darcy.value + drag;
      if (part && impedance === 0 && !convects) return part.inverse.apply(x, y);
      laplacian.inverse.apply(x, potential);
      outlets.add(impedance, x, potential);
      transport.block(1, 1)?.apply(potential, y);
      axpby(part ? 0 : viscosity.value, x, convects ? 1 : 0, y);
      multiplyEntries(inverseMass, y, y);
      axpy(impedance, potential, y);
      if (!part) return;
      part.inverse.apply(x, potential);
      axpy(1, potential, y);
    },
    refresh: () => transport.update(),
    [Symbol.dispose]: () => owned[Symbol.dispose](),
  };
}
