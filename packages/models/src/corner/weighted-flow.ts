import { Assembler, assembleMatrix, boundaryValues, CompiledForm, curl, discontinuous, div, dot } from '@oseen/fem';
import { expression, Field, functionSpace, grad, inner, l2Norm, lagrange, LinearProblem, magnitude } from '@oseen/fem';
import { min, nodePoint, normal, Parameter, position, pow, term, testFunction, trialFunction } from '@oseen/fem';
import { cellProjection, integrate, interpolate } from '@oseen/fem';
import type { Expression, Form, FunctionSpace, IntegralOptions, Operand } from '@oseen/fem';
import { cellCount, cellVertices, MeshError, meshMeasure, vertexCount, type Mesh } from '@oseen/geometry';
import { formatPoint } from '@oseen/geometry/internal';
import { Arena } from '@oseen/kernels';
import { SolveError } from '@oseen/linalg';
import { checkEnclosedFlux, facetsBesides, type FlowData } from '../flow/steady-data.js';
import { distance, type Point } from '../points.js';
import { findCorner, type Corner } from './corner.js';
import { cornerRule } from './quadrature.js';
import { uzawaSolver, type CornerUzawaOptions } from './uzawa.js';

/** The options of `weightedFlow`. */
export interface WeightedFlowOptions {
  /** Needed only if the mesh has several re-entrant corners. */
  readonly corner?: Point;
  /** delta, within which the weight is the distance from the corner. By default the length of an edge there. */
  readonly radius?: number;
  /** nu, of the weight in the forms. Default 1.6. */
  readonly weightExponent?: number;
  /** s, of the weight in the bases, from lambda - 1 to 0. Default 0.75 (lambda - 1). With nu = s = 0 the method is classical. */
  readonly basisExponent?: number;
  /** Dynamic. Default 1. */
  readonly viscosity?: Operand;
  /** alpha: a Darcy drag, or the density over the length of an implicit step. */
  readonly reaction?: Operand;
  /** A given w in the term w x u, which is (-w u2, w u1). */
  readonly rotation?: Operand;
  /** Makes the equations those of Navier and Stokes, with w = density curl u. */
  readonly inertia?: { readonly density: Operand; readonly iteration?: 'newton' | 'picard' };
  /** The facets with a traction, and the coefficient of density min(u . n, 0) u in it. On others the velocity is given. */
  readonly open?: readonly { readonly facets: Int32Array; readonly backflow?: Operand }[];
  /** Solves by the paper's iteration, instead of sparse LU. */
  readonly uzawa?: CornerUzawaOptions;
}

/** What one solve of `weightedFlow` gives. */
export interface WeightedSolution {
  readonly velocity: Expression;
  /** With inertia it is Bernoulli's. Where no facet is open, the integral of rho^nu times it is zero. */
  readonly pressure: Expression;
  readonly iterations: number;
  /** In the spaces without their weights: the velocity at the nodes, and the static pressure projected on each cell. */
  plainValues(): { velocity: Float64Array; pressure: Float64Array };
}

/** The weighted method on one mesh, for one corner. */
export interface WeightedFlow extends Disposable {
  readonly corner: Corner;
  /** The weights multiply these P2 and discontinuous P1 functions. */
  readonly spaces: { readonly velocity: FunctionSpace; readonly pressure: FunctionSpace };
  /** rho^nu, with rho = min(r, delta), for the norms of the method. */
  readonly weight: Expression;
  /** For integrals of the solution. */
  readonly quadrature: IntegralOptions;
  solve(data: FlowData & { tolerance?: number }): WeightedSolution;
}

const MAX_NONLINEAR_STEPS = 100;

const cross = (w: Operand, u: Expression): Expression => expression([u.at(1).negated(), u.at(0)]).times(w);

function checkBarycentric(mesh: Mesh): void {
  const valence = new Int32Array(vertexCount(mesh));
  for (const vertex of mesh.cells) valence[vertex]++;
  for (let cell = 0; cell < cellCount(mesh); cell++) {
    if (!cellVertices(mesh, cell).some((vertex) => valence[vertex] === 3))
      throw new MeshError('The Scott-Vogelius pair is stable only on a mesh from refineBarycentric.');
  }
}

/**
 * -mu Lap u + w x u + alpha u + grad P = f and div u = 0, with the singularity of one re-entrant corner in the weights
 * of the forms and the bases, on a barycentrically refined mesh. Rukavishnikov and Rukavishnikov, Symmetry 11 (2019) 54.
 */
export function weightedFlow(mesh: Mesh, options: WeightedFlowOptions = {}): WeightedFlow {
  const corner = findCorner(mesh, options.corner);
  checkBarycentric(mesh);
  const { radius = corner.edge, weightExponent: nu = 1.6, basisExponent: s = 0.75 * (corner.exponent - 1) } = options;
  const { viscosity = 1, reaction = 0, rotation = 0, inertia, open = [], uzawa } = options;
  const closed = facetsBesides(mesh, ...open.map(({ facets }) => facets));
  if (!corner.facets.every((facet) => closed.includes(facet)))
    throw new MeshError(`The velocity must be given on both sides of the corner at ${formatPoint(corner.point)}.`);

  // rho / delta, which is 1 outside the disc.
  const rho = min(magnitude(position(mesh).minus(corner.point)).over(radius), 1);
  const [velocity, pressure] = [functionSpace(mesh, lagrange(2), 2), functionSpace(mesh, discontinuous(1))];
  // rho^s is infinite at the corner, so the bases carry only the difference from the velocity there.
  const [atCorner, iterate] = [[0, 0].map((value) => new Parameter(value)), new Field(velocity)];
  const based = (f: Expression): Expression => f.times(pow(rho, s));
  const [u, U] = [trialFunction(velocity), iterate].map((d) => based(d).plus(atCorner));
  const P = based(trialFunction(pressure));
  const [v, q] = [velocity, pressure].map((space) => based(testFunction(space)).times(pow(rho, 2 * nu)));
  const quadrature = { degree: 6, rule: cornerRule(mesh, corner.point, radius) };

  const inertiaTerms = ({ density, iteration = 'newton' }: NonNullable<typeof inertia>): Form => {
    const newton = Number(iteration === 'newton');
    const convection = cross(curl(U), u).plus(cross(curl(u).minus(curl(U)), U).times(newton));
    const kinetic = dot(U, u)
      .plus(dot(U, u.minus(U)).times(newton))
      .over(2);
    const n = normal(mesh);
    // The traction is that of the static pressure, P - density |u|^2 / 2.
    const onOpen = open.map(({ facets, backflow = 0 }) => {
      const force = n.times(kinetic).minus(u.times(min(dot(U, n), 0)).times(backflow));
      return term('open boundary', dot(force, v).times(density), { facets, degree: 6 });
    });
    return [term('convection', dot(convection, v).times(density), quadrature), ...onOpen];
  };
  const form = [
    term('viscosity', inner(grad(u), grad(v)).times(viscosity), quadrature),
    term(
      'pressure',
      P.times(div(v))
        .plus(q.times(div(u)))
        .negated(),
      quadrature,
    ),
    ...(reaction === 0 ? [] : [term('reaction', dot(u, v).times(reaction), quadrature)]),
    ...(rotation === 0 ? [] : [term('rotation', dot(cross(rotation, u), v), quadrature)]),
    ...(inertia ? inertiaTerms(inertia) : []),
  ];

  using arena = new Arena();
  const assembler = arena.own(new Assembler(mesh));
  let iterations = 0;
  const pressureMass = (): Form => [term('mass', P.times(q).over(viscosity), quadrature)];
  const problem = arena.own(
    new LinearProblem([velocity, pressure], [arena.own(new CompiledForm(assembler, form))], {
      fixed: [{ space: velocity, facets: closed }],
      vanishing: open.length > 0 ? undefined : [term('mean', q.times(pow(rho, -nu)), quadrature)],
      invert:
        uzawa &&
        ((system, border) =>
          uzawaSolver(
            system,
            border,
            assembleMatrix(pressure, pressure, pressureMass, assembler),
            uzawa,
            (steps) => (iterations += steps - 1),
          )),
    }),
  );

  const radii = Array.from({ length: velocity.nodeCount }, (_, node) =>
    distance(nodePoint(velocity, node), corner.point),
  );
  /** rho^-s at the node of each value, which is zero at the corner. */
  const inverseWeight = (i: number): number => Math.min(radii[i >> 1] / radius, 1) ** -s;

  /** The coefficients d of a velocity with these nodal values. */
  const coefficientsOf = (nodal: Float64Array): Float64Array => {
    atCorner.forEach((component, c) => (component.value = nodal[2 * radii.indexOf(0) + c]));
    return nodal.map((value, i) => (value - atCorner[i % 2].value) * inverseWeight(i));
  };

  const solutionOf = (d: Field, e: Field): WeightedSolution => {
    const offset = atCorner.map(({ value }) => value);
    const [uh, Ph] = [based(d).plus(offset), based(e)];
    const plainValues: WeightedSolution['plainValues'] = () => {
      const p = new Field(
        pressure,
        interpolate(
          pressure,
          cellProjection(
            Ph.minus(
              inner(uh, uh)
                .times(inertia?.density ?? 0)
                .over(2),
            ),
            1,
          ),
        ),
      );
      const mean = open.length > 0 ? 0 : integrate(mesh, p) / meshMeasure(mesh);
      return {
        velocity: d.values.map((value, i) => offset[i % 2] + (value && value / inverseWeight(i))),
        pressure: p.values.map((value) => value - mean),
      };
    };
    return { velocity: uh, pressure: Ph, iterations, plainValues };
  };
  const owned = arena.move();
  return {
    corner,
    spaces: { velocity, pressure },
    weight: pow(rho.times(radius), nu),
    quadrature,
    solve({ force, velocities = [], tractions = [], tolerance = 1e-10 }) {
      const nodal = boundaryValues(velocity, velocities);
      if (open.length === 0) checkEnclosedFlux(mesh, new Field(velocity, nodal));
      const lift = coefficientsOf(nodal);
      const load = [
        ...(force === undefined ? [] : [term('force', dot(force, v).negated(), quadrature)]),
        ...tractions.map(({ facets, value }) => term('traction', dot(value, v).negated(), { facets, degree: 6 })),
      ];
      iterate.values = new Float64Array(velocity.size);
      const history: number[] = [];
      for (iterations = 1; history.length < MAX_NONLINEAR_STEPS; iterations++) {
        const [d, e] = problem.solve([lift], load);
        const [change, size] = inertia ? [d.minus(iterate), d].map((f) => l2Norm(mesh, f)) : [0, 0];
        if (change <= tolerance * size) return solutionOf(d, e);
        history.push(change / size);
        iterate.values = d.values;
      }
      throw new SolveError({
        converged: false,
        status: 'iteration limit',
        iterations: history.length,
        residual: history[history.length - 1],
        history,
      });
    },
    [Symbol.dispose]: () => owned[Symbol.dispose](),
  };
}
