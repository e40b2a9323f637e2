import { Assembler, bdm, boundaryValues, CompiledForm, discontinuous, dot, facetElement, Field } from '@oseen/fem';
import { functionSpace, given, interpolate, lagrange, LinearProblem, normal, term } from '@oseen/fem';
import { testFunction, trialFunction, type FunctionSpace, type Operand } from '@oseen/fem';
import { MeshError, type Mesh } from '@oseen/geometry';
import { Arena } from '@oseen/kernels';
import { pressureFluctuation } from '@oseen/stabilization';
import { checkEnclosedFlux, facetsBesides, type FlowData } from '../flow/steady-data.js';
import { hdgTerms, safePenalty, tangent } from './terms.js';

/** The values of `hdgStokes`'s option `pressure`. */
export const HDG_PRESSURES = ['averaged', 'baseline', 'stabilized', 'continuous'] as const;

/** The options of `hdgStokes`. */
export interface HdgStokesOptions {
  /** k, from 1 to 3. Default 1. */
  readonly degree?: number;
  /** Dynamic. Default 1. */
  readonly viscosity?: Operand;
  /** -1 for the symmetric form, which is the default, or 1 for the form that is stable with any penalty. */
  readonly epsilon?: Operand;
  /** tau. By default each cell has one that is safe for its shape. */
  readonly penalty?: Operand;
  /**
   * `baseline` is discontinuous P(k-1). `stabilized` is the paper's discontinuous Pk, which comes to the same solution.
   * The other two are ours, and more accurate: `averaged`, the default, is the baseline's mean at each node, and
   * `continuous` is Pk with the paper's stabilisation, which gives up div u = 0.
   */
  readonly pressure?: (typeof HDG_PRESSURES)[number];
  /** The facets where the normal traction is given instead of the normal velocity. */
  readonly freeNormal?: Int32Array;
  /** The facets where the tangential traction is given instead of the tangential velocity. */
  readonly freeTangent?: Int32Array;
}

/** The hybrid Stokes method on one mesh, which keeps its factors from solve to solve. */
export interface HdgStokes extends Disposable {
  readonly spaces: { readonly velocity: FunctionSpace; readonly pressure: FunctionSpace };
  readonly unknowns: number;
  /** How often each term has been assembled. */
  assemblies(): Record<string, number>;
  /** Of a velocity and a traction, each facet takes the parts that it is given. With no free normal, p has zero mean. */
  solve(data: FlowData): { velocity: Field; tangential: Field; pressure: Field };
}

/**
 * Stokes flow in BDM elements, which is free of divergence at every point, with the tangential velocity as an unknown
 * of the edges. Barrenechea, Bosy and Dolean, Stabilised hybrid discontinuous Galerkin methods for the Stokes problem
 * with non-standard boundary conditions (2018). Their TVNF is a free normal, and their NVTF a free tangent.
 */
export function hdgStokes(mesh: Mesh, options: HdgStokesOptions = {}): HdgStokes {
  if (mesh.shape !== 'triangle' || mesh.curved) throw new MeshError('Hybrid DG needs straight triangles.');
  const { degree: k = 1, viscosity = 1, epsilon = -1, penalty: tau = safePenalty(mesh, k) } = options;
  const { pressure: kind = 'averaged', freeNormal, freeTangent } = options;
  const pressures = { stabilized: discontinuous(k), continuous: lagrange(k) };
  const raised = kind === 'stabilized' || kind === 'continuous';
  const elements = [bdm(k), facetElement(k - 1, { signed: true }), raised ? pressures[kind] : discontinuous(k - 1)];
  const spaces = elements.map((element) => functionSpace(mesh, element));
  const [[u, U, p], [v, V, q]] = [spaces.map(trialFunction), spaces.map(testFunction)];
  const [n, t, enclosed] = [normal(mesh), tangent(mesh), !freeNormal?.length];
  const form = [
    ...hdgTerms(mesh, [u, U, p], [v, V, q], { k, viscosity, epsilon, tau }),
    ...(raised ? [pressureFluctuation(p, q, { viscosity, degree: k - 1 })] : []),
  ];

  using arena = new Arena();
  const compiled = arena.own(new CompiledForm(arena.own(new Assembler(mesh)), form));
  const fixed = [freeNormal, freeTangent].map((free, i) => ({ space: spaces[i], facets: facetsBesides(mesh, free) }));
  const problem = arena.own(new LinearProblem(spaces, [compiled], { fixed, vanishing: enclosed ? [q] : undefined }));
  const delivered = kind === 'averaged' ? functionSpace(mesh, lagrange(Math.max(1, k - 1))) : spaces[2];
  const owned = arena.move();
  return {
    spaces: { velocity: spaces[0], pressure: delivered },
    unknowns: spaces.reduce((sum, { size }) => sum + size, 0),
    assemblies: () => compiled.assemblies,
    solve({ force, velocities = [], tractions = [] }) {
      const along = velocities.map(({ facets, value }) => ({
        facets,
        value: dot(typeof value === 'function' ? given(value, { components: 2 }) : value, t),
      }));
      const lift = [boundaryValues(spaces[0], velocities), boundaryValues(spaces[1], along)];
      if (enclosed)
        checkEnclosedFlux(
          mesh,
          n.times(dot(new Field(spaces[0], lift[0]), n)).plus(t.times(new Field(spaces[1], lift[1]))),
        );
      // A gradient in the force leaves the velocity alone only as far as its integral is exact.
      const degree = 2 * k + 6;
      const tested = n.times(dot(v, n)).plus(t.times(V));
      const [velocity, tangential, pressure] = problem.solve(lift, [
        ...(force === undefined ? [] : [term('force', dot(force, v).negated(), { degree })]),
        ...tractions.map(({ facets, value }) => term('traction', dot(value, tested).negated(), { facets, degree })),
      ]);
      return {
        velocity,
        tangential,
        pressure: kind === 'averaged' ? new Field(delivered, interpolate(delivered, pressure)) : pressure,
      };
    },
    [Symbol.dispose]: () => owned[Symbol.dispose](),
  };
}
