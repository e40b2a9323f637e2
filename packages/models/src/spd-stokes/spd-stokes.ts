import { Assembler, boundaryValues, CompiledForm, div, dot, expression, Field, functionSpace, grad } from '@oseen/fem';
import { inner, interiorFacets, jump, lagrange, laplacian, LinearProblem, normal, term } from '@oseen/fem';
import { testFunction, trialFunction } from '@oseen/fem';
import type { Expression, Form, FunctionSpace, Operand } from '@oseen/fem';
import { meshMeasure, type Mesh } from '@oseen/geometry';
import { Arena } from '@oseen/kernels';
import { cg, type IterativeMethod, type SolveOptions } from '@oseen/linalg';
import { cellResidualSquares, facetResidualSquares } from '@oseen/stabilization/internal';
import { checkEnclosedFlux, facetsBesides, type FlowData } from '../flow/steady-data.js';
import { bubbleNorms } from './bubbles.js';
import { linearDualNorm, type AuxiliaryOptions } from './dual-norm.js';
import { eliminatingSolver } from './elimination.js';

/** The options of `spdStokes`. */
export interface SpdStokesOptions extends AuxiliaryOptions {
  /** Of the continuous velocity and pressure: any two from 1 up. Default 2 and 1. */
  readonly degrees?: readonly [velocity: number, pressure: number];
  /** The paper's I, the default, or its II for rough solutions and forces. */
  readonly stabilization?: 'residuals' | 'bubbles';
  /** The weight of the facets' bubbles. Default 1. */
  readonly gamma?: Operand;
  /** Of |div u|^2. The default is the paper's 1. More conserves mass better, and takes more iterations. */
  readonly divergenceWeight?: Operand;
  /** The facets with a traction. On all others the velocity is given. */
  readonly open?: Int32Array;
  /** What solves the definite system: `cg` by default. `direct` factors the sparse one with the auxiliary unknowns. */
  readonly solver?: IterativeMethod | 'direct';
}

/** What one solve of `spdStokes` takes. */
export interface SpdStokesData extends FlowData, Pick<SolveOptions, 'tolerance' | 'maxIterations'> {
  /** Dynamic. Default 1. */
  readonly viscosity?: number;
  /** div u, which is zero by default. */
  readonly divergence?: Operand;
}

/** The definite Stokes method on one mesh, which keeps its factors from solve to solve. */
export interface SpdStokes extends Disposable {
  readonly spaces: { readonly velocity: FunctionSpace; readonly pressure: FunctionSpace };
  /** Where no facet is open, the pressure has zero mean. */
  solve(data: SpdStokesData): { velocity: Field; pressure: Field; iterations: number };
}

/**
 * Stokes flow as the minimum of |div u|^2 and the momentum residual in a discrete H^-1 norm, which is symmetric and
 * positive definite for any continuous pair. Duan, Tan, Yang and You, An SPD stabilized finite element method for Stokes
 * equations, (3.17) and (3.18). The paper has no open boundaries: here their residual counts like a jump.
 */
export function spdStokes(mesh: Mesh, options: SpdStokesOptions = {}): SpdStokes {
  const { degrees: [l, m] = [2, 1], stabilization = 'residuals', gamma = 1, solver = cg } = options;
  const { open = new Int32Array(0), divergenceWeight = 1 } = options;
  const [velocity, pressure] = [functionSpace(mesh, lagrange(l), mesh.dimension), functionSpace(mesh, lagrange(m))];
  // The unknown is p length / viscosity, a velocity. So no matrix holds the viscosity, and all rows have one unit.
  const length = meshMeasure(mesh) ** (1 / mesh.dimension);
  const [u, v, n] = [trialFunction(velocity), testFunction(velocity), normal(mesh)];
  const [p, q] = [trialFunction(pressure).over(length), testFunction(pressure).over(length)];

  const weak = (u: Expression, p: Expression, w: Expression): Expression =>
    inner(grad(u), grad(w)).minus(p.times(div(w)));
  const strong = (u: Expression, p: Expression): Expression => grad(p).minus(laplacian(u));
  const traction = (u: Expression, p: Expression): Expression => dot(grad(u), n).minus(n.times(p));
  // On distorted cells the residuals are no polynomials, and cancel their data only under the same quadrature.
  const dataDegree = 2 * Math.max(l, m) + 3;
  const byResiduals = stabilization === 'residuals';
  const norms = [linearDualNorm(mesh, options), ...(byResiduals ? [] : bubbleNorms(mesh, l, m, gamma))];
  const form: Form = [
    term('divergence', div(u).times(div(v)).times(divergenceWeight)),
    ...norms.flatMap(({ space, shape, gram, degree }) => {
      const [z, y] = [trialFunction(space), testFunction(space)];
      return [gram(z, y), term('weak residual', weak(v, q, shape(z)).minus(weak(u, p, shape(y))), { degree })];
    }),
    ...(byResiduals
      ? [
          cellResidualSquares(mesh, strong(u, p), strong(v, q), dataDegree),
          facetResidualSquares(mesh, dot(jump(grad(u)), n), dot(jump(grad(v)), n), { facets: interiorFacets(mesh) }),
          facetResidualSquares(mesh, traction(u, p), traction(v, q), { facets: open, degree: dataDegree }),
        ]
      : []),
  ];

  const loadOf = ({ force, tractions = [], divergence = 0, viscosity = 1 }: SpdStokesData): Form => {
    const f = expression(force ?? new Array<number>(mesh.dimension).fill(0)).over(viscosity);
    const given = tractions.map(({ facets, value }) => ({ facets, t: expression(value).over(viscosity) }));
    return [
      term('divergence', div(v).times(divergence).times(divergenceWeight).negated(), { degree: dataDegree }),
      ...norms.flatMap(({ space, shape, degree = dataDegree }) => {
        const w = shape(testFunction(space));
        return [
          term('force', dot(f, w), { degree }),
          ...given.map(({ facets, t }) => term('traction', dot(t, w), { facets, degree })),
        ];
      }),
      ...(byResiduals
        ? [
            cellResidualSquares(mesh, f.negated(), strong(v, q), dataDegree),
            ...given.map(({ facets, t }) =>
              facetResidualSquares(mesh, t.negated(), traction(v, q), { facets, degree: dataDegree }),
            ),
          ]
        : []),
    ];
  };

  let accuracy: SolveOptions = {};
  let iterations = 1;
  const krylov: IterativeMethod | undefined =
    solver === 'direct'
      ? undefined
      : (A, b, x, settings) => {
          const report = solver(A, b, x, { ...settings, ...accuracy });
          iterations = report.iterations;
          return report;
        };
  using arena = new Arena();
  const compiled = arena.own(new CompiledForm(arena.own(new Assembler(mesh)), form));
  const [spaces, closed] = [[velocity, pressure, ...norms.map(({ space }) => space)], facetsBesides(mesh, open)];
  const problem = arena.own(
    new LinearProblem(spaces, [compiled], {
      fixed: spaces
        .filter((space) => space !== pressure && space.reference.supports)
        .map((space) => ({ space, facets: closed })),
      vanishing: open.length === 0 ? [q] : undefined,
      invert: krylov && ((system, border) => eliminatingSolver(system, border, { norms, length, krylov })),
    }),
  );
  const owned = arena.move();
  return {
    spaces: { velocity, pressure },
    solve(data) {
      const { velocities = [], viscosity = 1, tolerance = 1e-10, maxIterations = 10_000 } = data;
      const lift = boundaryValues(velocity, velocities);
      if (open.length === 0 && data.divergence === undefined) checkEnclosedFlux(mesh, new Field(velocity, lift));
      accuracy = { tolerance, maxIterations };
      const [uh, { values }] = problem.solve([lift], loadOf(data));
      return {
        velocity: uh,
        pressure: new Field(
          pressure,
          values.map((value) => (value * viscosity) / length),
        ),
        iterations,
      };
    },
    [Symbol.dispose]: () => owned[Symbol.dispose](),
  };
}
