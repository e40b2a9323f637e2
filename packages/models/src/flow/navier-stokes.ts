import { Assembler, CompiledForm, Unknowns, type Form } from '@oseen/fem';
import { outerFacets } from '@oseen/fem/internal';
import { Arena } from '@oseen/kernels';
import { backflow } from '@oseen/stabilization';
import { hasBlockMethods } from '../preconditioning/block.js';
import { flowPreconditioners } from '../preconditioning/choice.js';
import { partOf, type Choice } from '../preconditioning/methods.js';
import { PressureLaplacian } from '../preconditioning/pressure-laplacian.js';
import { DEFAULT_TOLERANCE, Solver } from '../solving/solver.js';
import { checkStabilization, neededStabilization, stabilizationTerms } from '../stabilizing/choice.js';
import { Jacobian } from '../steady/jacobian.js';
import { steadyPreconditioners } from '../steady/preconditioners.js';
import { solveSteady, type SteadyFlow } from '../steady/steady-flow.js';
import type { TimeLevel, State } from '../time/history.js';
import { givenPressure, type BoundaryData, type LumpedModel, type VelocityData } from './boundary-data.js';
import { boundaryFunctionals } from './boundary-functionals.js';
import { flowConstraints, type Enclosure } from './constraints.js';
import { flowElements } from './element-pairs.js';
import { apartFromProjection, FlowEquations } from './equations.js';
import { slipTerms } from './slip-terms.js';
import { forceTerms, galerkinTerms, rheologyTerms, type Physics } from './terms.js';
import { solveOseen, stepFlow, type FlowStep } from './time-step.js';
import type { FlowVariables } from './variables.js';

/** Facets that fluid may cross, and what lies beyond them. */
export interface OpenBoundary {
  readonly facets: Int32Array;
  /** By default, zero pressure. */
  readonly model?: LumpedModel;
  /** 0.5 by default. */
  readonly backflow?: number;
}

/** The fluid, the boundaries and the numerics of `navierStokes`. */
export interface NavierStokesOptions extends Physics, Omit<Enclosure, 'fixed'> {
  readonly density: number;
  readonly viscosity: number;
  /** The drag of a porous medium, viscosity over permeability. */
  readonly darcy?: number;
  /** The velocity is given on every facet with no other condition. Where none of these sets it, it keeps its start. */
  readonly velocities: readonly VelocityData[];
  readonly outlets?: Readonly<Record<string, OpenBoundary>>;
  /** A name or `{ method, ...options }`, as in a case file. By default none, unless the pressure needs one. */
  readonly stabilization?: Choice;
  /** Further terms of the equations. */
  readonly terms?: Form;
  /** A name such as 'multigrid', or `{ method: 'block', velocity: 'ilu2' }`, as in a case file. */
  readonly preconditioner?: Choice;
  readonly tolerance?: number;
}

/** A flow model that is ready to solve, in time steps or for steady flow. */
export interface NavierStokes extends Disposable {
  readonly solver: Solver<FlowEquations>;
  readonly data: BoundaryData;
  /** From a state, such as `restState` or known levels, to `time`. */
  step(state: State, time: number): FlowStep;
  /** The steady flow that a given wind convects: the Oseen problem, or with no wind the Stokes problem. */
  oseen(wind?: Float64Array): FlowStep;
  /** The steady flow, by Newton's method from a guess, or by continuation from rest. */
  steady(guess?: TimeLevel['values']): SteadyFlow;
}

/** Puts together the parts of a flow model, for a script that keeps its own time loop. */
export function navierStokes(variables: FlowVariables, options: NavierStokesOptions): NavierStokes {
  const { mesh, velocity, pressure, u, v, wind, density, elements } = variables;
  const { velocities, outlets = {}, terms = [], darcy = 0, tolerance = DEFAULT_TOLERANCE } = options;
  const { preconditioner = hasBlockMethods(elements) ? 'block' : 'direct' } = options;
  const { stabilization = neededStabilization(elements) ?? 'none' } = options;
  const [convection, rheology] = [options.convection !== false, Boolean(options.rheology)];
  const setting = { mesh, elements, convection, rheology, darcy: darcy > 0 };
  checkStabilization(stabilization, setting);
  if (rheology && flowElements(elements).velocityKind === 'nonconforming')
    throw new RangeError(`${elements} is not stable with the full stress of a rheology. Choose a Pk or Qk velocity.`);
  if (!(darcy >= 0 && darcy < Infinity)) throw new RangeError(`Darcy's drag must be 0 or more, not ${darcy}.`);
  variables.darcy.value = darcy;
  for (const key of ['density', 'viscosity'] as const) {
    if (!(options[key] > 0 && options[key] < Infinity))
      throw new RangeError(`The ${key} must be positive, not ${options[key]}.`);
    variables[key].value = options[key];
  }
  const eachOutlet = <T>(of: (outlet: OpenBoundary) => T): Record<string, T> =>
    Object.fromEntries(Object.entries(outlets).map(([name, outlet]) => [name, of(outlet)]));
  const open = new Set(Object.values(outlets).flatMap(({ facets }) => [...facets]));
  const { slip, periodic = [] } = options;
  const others = new Set([
    ...open,
    ...(slip ?? []),
    ...periodic.flatMap(({ facets, images }) => [...facets, ...images]),
  ]);
  const fixed = outerFacets(mesh).filter((facet) => !others.has(facet));
  const enclosure = flowConstraints(variables, { fixed, slip, periodic });

  using arena = new Arena();
  const assembler = arena.own(new Assembler(mesh));
  const form = [
    ...galerkinTerms(variables, options),
    ...rheologyTerms(variables, options, Int32Array.from(open)),
    ...slipTerms(variables, options, enclosure),
    ...forceTerms(variables, options),
    ...stabilizationTerms(variables, options, stabilization),
    ...Object.values(outlets).flatMap(({ facets, backflow: coefficient = 0.5 }) =>
      coefficient > 0 && convection ? backflow(u, v, { wind, density, coefficient, facets }) : [],
    ),
    ...terms,
  ];
  const unknowns = arena.own(new Unknowns(assembler, [velocity, pressure], enclosure.constraints));
  const flows = eachOutlet(({ facets }) => boundaryFunctionals(variables, facets, assembler).flow);
  const forms = apartFromProjection(variables, form).map((part) => arena.own(new CompiledForm(assembler, part)));
  const equations = arena.own(new FlowEquations(variables, forms, unknowns, flows, options));
  const laplacian = (owner: Arena, purpose: 'time steps' | 'steady flow') => (): PressureLaplacian =>
    owner.own(
      new PressureLaplacian(
        variables,
        unknowns,
        eachOutlet(({ facets }) => facets),
        purpose,
        partOf(preconditioner, 'pressure'),
      ),
    );
  const solver = arena.own(
    new Solver(equations, flowPreconditioners(equations, preconditioner, laplacian(arena, 'time steps'))),
  );
  const data = { velocities, outlets: eachOutlet(({ model = givenPressure() }) => model) };
  const owned = arena.move();
  let newton: Solver<Jacobian> | undefined;
  return {
    solver,
    data,
    step(state, time) {
      checkStabilization(stabilization, { ...setting, transient: true });
      return stepFlow(solver, data, state, time, { tolerance });
    },
    oseen: (given = new Float64Array(velocity.size)) => solveOseen(solver, data, given, { tolerance }),
    steady(guess) {
      if (!newton) {
        const jacobian = owned.own(new Jacobian(equations));
        const candidates = steadyPreconditioners(
          jacobian,
          options.preconditioner ?? 'auto',
          laplacian(owned, 'steady flow'),
        );
        newton = owned.own(new Solver(jacobian, candidates));
      }
      return solveSteady(newton, data, { tolerance }, guess);
    },
    [Symbol.dispose]: () => owned[Symbol.dispose](),
  };
}
