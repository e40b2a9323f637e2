import {
  Assembler,
  boundaryValues,
  CompiledForm,
  curl,
  discontinuous,
  div,
  dot,
  expression,
  facetDiameter,
} from '@oseen/fem';
import { Field, functionSpace, inner, interiorFacets, interpolate, jump, lagrange, LinearProblem } from '@oseen/fem';
import { newtonTerms, normal, Parameter, term, testFunction, trialFunction } from '@oseen/fem';
import type { Expression, FunctionSpace, Operand } from '@oseen/fem';
import { MeshError, type Mesh } from '@oseen/geometry';
import { Arena } from '@oseen/kernels';
import { checkEnclosedFlux, facetsBesides, type FlowData } from '../flow/steady-data.js';
import { followInertia } from './follow-inertia.js';
import { heldDirections } from './frames.js';

/** The options of `vorticityFlow`. */
export interface VorticityFlowOptions {
  /** Dynamic. */
  readonly viscosity: Operand;
  /** Without one, the flow is Stokes flow. */
  readonly density?: Operand;
  /** The weight of the pressure's jumps, in the unit of 1 / viscosity. */
  readonly beta: Operand;
  /** G2, where the tangential velocity and the total pressure are given. With none, that pressure has zero mean. */
  readonly pressureFacets?: Int32Array;
  /** G3, where the normal velocity and the vorticity are given. */
  readonly vorticityFacets?: Int32Array;
}

type OnFacets = readonly { readonly facets: Int32Array; readonly value: Operand }[];

/** Of a velocity, each facet takes the part that it is given. Whatever is left out is zero. */
export interface VorticityData extends Omit<FlowData, 'tractions'> {
  readonly totalPressures?: OnFacets;
  readonly vorticities?: OnFacets;
  /** Of Newton's method. Default 1e-8. */
  readonly tolerance?: number;
}

/** What one solve of `vorticityFlow` gives. */
export interface VorticitySolution {
  readonly velocity: Field;
  /** p + density |u|^2 / 2, one value to a cell like the two below. */
  readonly totalPressure: Field;
  readonly pressure: Field;
  readonly vorticity: Field;
  /** Of Newton's method. */
  readonly iterations: number;
}

/** The vorticity method on one mesh. */
export interface VorticityFlow extends Disposable {
  readonly spaces: { readonly velocity: FunctionSpace; readonly pressure: FunctionSpace };
  /**
   * By Newton's method from Stokes flow, and by continuation where that fails.
   *
   * @throws NoSteadyStateError
   */
  solve(data: VorticityData): VorticitySolution;
}

export const turned = (v: Expression): Expression => expression([v.at(1).negated(), v.at(0)]);

/**
 * viscosity curl w + grad P + density w u_perp = f, with w = curl u and div u = 0, in P1 velocities and P0 pressures. The
 * vorticity is curl u exactly, and is eliminated. Amara, Capatina-Papaghiuc and Trujillo, Math. Comp. 76 (2007) 1195-1217.
 */
export function vorticityFlow(mesh: Mesh, options: VorticityFlowOptions): VorticityFlow {
  if (mesh.shape !== 'triangle' || mesh.curved) throw new MeshError('The vorticity method needs straight triangles.');
  const { viscosity, density, beta, pressureFacets = new Int32Array(0), vorticityFacets = new Int32Array(0) } = options;
  const spaces = [functionSpace(mesh, lagrange(1), 2), functionSpace(mesh, discontinuous(0))];
  const [[u, p], [v, q], n] = [spaces.map(trialFunction), spaces.map(testFunction), normal(mesh)];
  const [iterate, share, penalty] = [new Field(spaces[0]), new Parameter(0), facetDiameter(mesh).times(beta).negated()];
  const inertia =
    density === undefined ? [] : [term('inertia', dot(turned(u), v).times(curl(iterate)).times(share.times(density)))];
  const form = [
    term('viscosity', curl(u).times(curl(v)).times(viscosity)),
    term('pressure', p.times(div(v)).negated()),
    term('continuity', div(u).times(q).negated()),
    term('pressure jumps', jump(p).times(jump(q)).times(penalty), { facets: interiorFacets(mesh) }),
    term('pressure boundary', p.times(q).times(penalty), { facets: pressureFacets }),
    ...inertia,
    ...newtonTerms(inertia, [iterate]),
  ];

  using arena = new Arena();
  const enclosed = pressureFacets.length === 0;
  const problem = arena.own(
    new LinearProblem(spaces, [arena.own(new CompiledForm(arena.own(new Assembler(mesh)), form))], {
      fixed: [{ space: spaces[0], facets: facetsBesides(mesh, pressureFacets, vorticityFacets) }],
      blocked: [heldDirections(spaces[0], pressureFacets, vorticityFacets)],
      vanishing: enclosed ? [q] : undefined,
    }),
  );
  const owned = arena.move();
  return {
    spaces: { velocity: spaces[0], pressure: spaces[1] },
    solve({ force, velocities = [], totalPressures = [], vorticities = [], tolerance = 1e-8 }) {
      const lift = boundaryValues(spaces[0], velocities);
      if (enclosed) checkEnclosedFlux(mesh, new Field(spaces[0], lift));
      const load = [
        ...(force === undefined ? [] : [term('force', dot(force, v).negated())]),
        ...totalPressures.map(({ facets, value }) =>
          term('given pressure', dot(v, n).minus(q.times(penalty)).times(value), { facets }),
        ),
        ...vorticities.map(({ facets, value }) =>
          term('given vorticity', dot(v, turned(n)).times(value).times(viscosity).negated(), { facets }),
        ),
      ];
      const step = (from: Float64Array, strength: number): Field[] => {
        [iterate.values, share.value] = [from, strength];
        return problem.solve([lift], load);
      };
      const stokes = step(lift, 0);
      const {
        fields: [velocity, totalPressure],
        steps,
      } = density === undefined ? { fields: stokes, steps: 0 } : followInertia(stokes, step, tolerance);
      const cellwise = (value: Expression): Field => new Field(spaces[1], interpolate(spaces[1], value));
      const pressure = cellwise(
        totalPressure.minus(
          inner(velocity, velocity)
            .times(density ?? 0)
            .over(2),
        ),
      );
      return { velocity, totalPressure, pressure, vorticity: cellwise(curl(velocity)), iterations: steps };
    },
    [Symbol.dispose]: () => owned[Symbol.dispose](),
  };
}
