import {
  Assembler,
  CompiledForm,
  derivative,
  dot,
  Field,
  functionSpace,
  grad,
  inner,
  lagrange,
  LinearProblem,
} from '@oseen/fem';
import {
  term,
  testFunction,
  trialFunction,
  type Form,
  type FunctionSpace,
  type LinearProblemOptions,
  type Operand,
} from '@oseen/fem';
import { MeshError, meshMeasure, referenceCells } from '@oseen/geometry';
import { Arena } from '@oseen/kernels';
import { axpy, cholesky, norm, SolveError, transpose, type Operator } from '@oseen/linalg';
import { couplingMatrix } from './coupling.js';
import { interfaceRule, type InterfacePoint, type Wetted } from './interface.js';
import { isLinear, stressOf, type Material } from './materials.js';

/** The two bodies, the material and the elements of `staticFsi`. */
export interface StaticFsiOptions {
  readonly solid: Wetted;
  /** One connected body. Its other facets are rigid walls. */
  readonly fluid: Wetted;
  /** Facets of the solid that do not move. */
  readonly clamped: Int32Array;
  readonly material: Material;
  /** k, of the displacement. Default 1. */
  readonly degree?: number;
  /** Of the pressure and the potential, which must be the same. Default 1. */
  readonly fluidDegree?: number;
}

/** Forces are per volume, and each formula lives on the mesh of its own part. */
export interface StaticFsiData {
  readonly solidForce?: Operand;
  readonly fluidForce?: Operand;
  /** On facets of the solid. Those with none are free. */
  readonly tractions?: readonly { readonly facets: Int32Array; readonly value: Operand }[];
  /** The fluid's density times its squared speed of sound. By default it is incompressible. */
  readonly bulkModulus?: number;
}

/** What one solve of `staticFsi` gives. */
export interface StaticFsiSolution {
  readonly displacement: Field;
  readonly pressure: Field;
  /** Its gradient is the fluid's displacement, and its mean is zero. */
  readonly potential: Field;
  /** <u . n, 1> on the interface. */
  readonly volumeChange: number;
  /** The size of each step of Newton's method, relative to the displacement. */
  readonly changes: readonly number[];
}

/** A solid and the fluid in it, ready to be loaded. */
export interface StaticFsi extends Disposable {
  readonly options: StaticFsiOptions;
  /** @internal */
  readonly interfacePoints: readonly InterfacePoint[];
  readonly unknowns: number;
  solve(data: StaticFsiData): StaticFsiSolution;
}

const [TOLERANCE, MOST_STEPS] = [1e-9, 40];

function times(matrix: Operator, x: Float64Array): Float64Array {
  const y = new Float64Array(matrix.rows);
  matrix.apply(x, y);
  return y;
}

/**
 * An elastic body that holds a fluid at rest. Araya, Barrenechea, Jaillet and Rodríguez, Finite element analysis of a
 * static fluid-structure interaction problem, RR-LIRIS-2007-028.
 *
 * Their system would hold steel's 1e11 beside water's 1e-9, so it is split, exactly: the pressure up to a constant, the
 * solid under that and under a unit pressure, the constant from the fluid's volume, and then the potential.
 */
export function staticFsi(options: StaticFsiOptions): StaticFsi {
  const { solid, fluid, clamped, material, degree = 1, fluidDegree = 1 } = options;
  if ([solid, fluid].some(({ mesh }) => mesh.curved || !referenceCells[mesh.shape].isSimplex))
    throw new MeshError('Static interaction needs straight triangles or tetrahedra.');
  if (clamped.length === 0) throw new RangeError('Nothing holds the solid in place. Clamp a part of its boundary.');
  const [V, Q] = [
    functionSpace(solid.mesh, lagrange(degree), solid.mesh.dimension),
    functionSpace(fluid.mesh, lagrange(fluidDegree)),
  ];
  const [[u, p], [v, q], iterate] = [[V, Q].map(trialFunction), [V, Q].map(testFunction), new Field(V)];

  using arena = new Arena();
  const problemOf = (space: FunctionSpace, form: Form, given: LinearProblemOptions): LinearProblem =>
    arena.own(
      new LinearProblem([space], [arena.own(new CompiledForm(arena.own(new Assembler(space.mesh)), form))], given),
    );
  const work = term('stress', inner(stressOf(material, isLinear(material) ? u : iterate), grad(v)));
  const elasticity = problemOf(V, isLinear(material) ? [work] : derivative([work], [iterate]), {
    fixed: [{ space: V, facets: clamped }],
    invert: ({ matrix }) => cholesky(matrix),
  });
  const neumann = problemOf(Q, [dot(grad(p), grad(q))], { vanishing: [q] });
  const interfacePoints = interfaceRule(solid, fluid, 2 * Math.max(degree, fluidDegree));
  const flux = arena.own(couplingMatrix(interfacePoints, V, Q));
  const push = arena.own(transpose(flux));
  const owned = arena.move();

  const unitPush = times(push, new Float64Array(Q.size).fill(1));
  const swelling = (values: Float64Array): number => values.reduce((sum, value, i) => sum + value * unitPush[i], 0);

  function solve({ solidForce, fluidForce, tractions = [], bulkModulus = Infinity }: StaticFsiData): StaticFsiSolution {
    const [pressure] = neumann.solve([], fluidForce === undefined ? [] : [dot(fluidForce, grad(q)).negated()]);
    const loads = [
      ...(solidForce === undefined ? [] : [dot(solidForce, v).negated()]),
      ...tractions.map(({ facets, value }) => term('traction', dot(value, v).negated(), { facets })),
      ...(isLinear(material) ? [] : [work]),
    ];
    const compliance = meshMeasure(fluid.mesh) / bulkModulus;
    const [displacement, changes] = [(iterate.values = new Float64Array(V.size)), [] as number[]];
    for (let level = 0; changes.length === 0 || (!isLinear(material) && !(changes[changes.length - 1] <= TOLERANCE));) {
      if (changes.length === MOST_STEPS) {
        const report = {
          converged: false,
          status: 'iteration limit',
          iterations: MOST_STEPS,
          residual: changes[MOST_STEPS - 1],
          history: changes,
        } as const;
        throw new SolveError(report, "Newton's method for the solid");
      }
      const [[{ values: step }], [{ values: unit }]] = elasticity.solveEach([
        { load: loads, vector: times(push, pressure.values) },
        { vector: unitPush },
      ]);
      // <u . n, 1> + (p, 1) / (density c^2) = 0
      const rise = -(swelling(displacement) + swelling(step) + level * compliance) / (swelling(unit) + compliance);
      axpy(rise, unit, step);
      axpy(1, step, displacement);
      level += rise;
      pressure.values = pressure.values.map((value) => value + rise);
      changes.push(norm(step) / norm(displacement) || 0);
    }
    const [[potential]] = neumann.solveEach([
      { load: [pressure.times(q).over(-bulkModulus)], vector: times(flux, displacement) },
    ]);
    return {
      displacement: new Field(V, displacement),
      pressure,
      potential,
      volumeChange: swelling(displacement),
      changes,
    };
  }

  return {
    options,
    interfacePoints,
    unknowns: V.size + 2 * Q.size,
    solve,
    [Symbol.dispose]: () => owned[Symbol.dispose](),
  };
}
