import { advect, assembleVector, dot, Field, interpolate, l2Norm, solve } from '@oseen/fem';
import { topology } from '@oseen/geometry';
import { flowVariables, forceTerms, galerkinTerms, solveBySweeps } from '@oseen/models';
import { meshGrading, pressureGradientProjection, skewSymmetry } from '@oseen/stabilization';
import { convergence, exactness, NORM_KEYS, NORMS } from '../harness/flow-checks.js';
import { bentBox } from '../harness/irregular-meshes.js';
import { flowErrors, forceFor, polynomialVortex, slantedWaves, unitSquare } from '../exact/manufactured.js';
import type { FlowErrors, ManufacturedFlow } from '../exact/manufactured.js';
import { manufacturedModel, type ManufacturedProblem } from '../harness/solve-manufactured.js';
import { against, type Finding, type Study, type StudySize } from '../study.js';

const theory = against('Codina and Blasco, Numer. Math. 87 (2000), which has theorems and no experiment');
const independent = against('an independent implementation');

/** n, the errors of u in L2, of u in H1 and of p, and the sweeps with a consistent and with a lumped mass. */
const LINEAR = [
  [8, 0.05649, 1.70193, 0.51043, 44, 29],
  [16, 0.01409, 0.84771, 0.18821, 42, 28],
  [32, 0.00349, 0.422, 0.06715, 41, 27],
];

const problem = (elements: string, others: Partial<ManufacturedProblem> = {}): ManufacturedProblem => ({
  elements,
  stabilization: 'pressure-gradient-projection',
  viscosity: 1,
  ...others,
});

const leastOrders = (degree: number, slack = 0.15): FlowErrors => ({
  velocity: degree + 1 - slack,
  gradient: degree - slack,
  pressure: degree - slack,
});

type Solution = Record<'velocity' | 'pressure', Field>;

/** The Stokes flow with the projection eliminated, and by sweeps. */
function twoWays(exact: ManufacturedFlow, mass: string): { condensed: Solution; swept: Solution; sweeps: number } {
  const stabilization = { method: 'pressure-gradient-projection', mass };
  using model = manufacturedModel(exact, problem('P1-P1', { stabilization }));
  const { equations } = model.solver;
  const { variables, system } = equations;
  const fields = (velocity: Float64Array, pressure: Float64Array): Solution => ({
    velocity: new Field(variables.velocity, velocity),
    pressure: new Field(variables.pressure, pressure),
  });
  const [{ values }] = model.oseen().state.levels;
  const x = new Float64Array(system.size);
  const sweeps = solveBySweeps(equations, x);
  return {
    condensed: fields(values.velocity, values.pressure),
    swept: fields(system.slice(x, 0), system.slice(x, 1)),
    sweeps,
  };
}

function threeFields(exact: ManufacturedFlow): Solution {
  const variables = flowVariables(exact.mesh, 'P1-P1');
  const physics = { convection: false, force: forceFor(exact, { viscosity: 1 }) };
  const form = [
    ...galerkinTerms(variables, physics),
    ...forceTerms(variables, physics),
    ...pressureGradientProjection(variables.p, variables.q, variables),
  ];
  const walls = [{ space: variables.velocity, facets: topology(exact.mesh).exteriorFacets, value: [0, 0] }];
  const spaces = [variables.velocity, variables.pressure, variables.projection];
  const [velocity, pressure] = solve(form, spaces, walls, { vanishing: [variables.q] });
  return { velocity, pressure };
}

function* linearElements(): Iterable<Finding> {
  let before = Infinity;
  for (const [n, ...references] of LINEAR) {
    const exact = polynomialVortex(unitSquare(n));
    const { condensed, swept, sweeps } = twoWays(exact, 'consistent');
    const [errors, label] = [flowErrors(exact, condensed), `P1-P1, n = ${n}:`];
    for (const [k, key] of NORM_KEYS.entries())
      yield independent.near(`${label} error of ${NORMS[key]}`, errors[key], references[k], 0.02);
    yield independent.reported(`${label} sweeps`, sweeps, references[3]);
    yield independent.reported(`${label} sweeps with a lumped mass`, twoWays(exact, 'lumped').sweeps, references[4]);
    if (before < Infinity) yield independent.atMost(`${label} sweeps, against the coarser mesh`, sweeps, before);
    before = sweeps;
    for (const [name, other] of Object.entries({ sweeps: swept, 'three fields': threeFields(exact) })) {
      const gaps = (['velocity', 'pressure'] as const).map(
        (key) => l2Norm(exact.mesh, other[key].minus(condensed[key])) / l2Norm(exact.mesh, condensed[key]),
      );
      yield theory.atMost(`${label} ${name} less the condensed form, relative`, Math.max(...gaps), 1e-6);
    }
  }
}

function* otherElements(size: StudySize): Iterable<Finding> {
  const vortices = (elements: string): ManufacturedFlow[] =>
    [8, 16].map((n) => polynomialVortex(unitSquare(n, elements[0] === 'Q' ? 'tensor' : 'criss-cross')));
  for (const elements of ['Q1-Q1', 'P2-P2', 'Q2-Q2'])
    yield* convergence(elements, vortices(elements), problem(elements), leastOrders(Number(elements[1])));
  yield* convergence('Galerkin P2-P1', vortices('P'), problem('P2-P1', { stabilization: 'none' }), leastOrders(2));
  for (const viscosity of [1, 0.1]) {
    const navierStokes = problem('P1-P1', { viscosity, convection: true });
    yield* convergence(`Navier-Stokes, P1-P1, nu = ${viscosity}`, vortices('P'), navierStokes, leastOrders(1));
  }
  const cubes = (size === 'full' ? [8, 16] : [4, 8]).map((n) => slantedWaves(bentBox(3, n)));
  yield* convergence('P1-P1, another flow, distorted cube', cubes, problem('P1-P1'), leastOrders(1, 0.3));
  for (const [elements, pattern] of [
    ['P2-P2', 'diagonal'],
    ['Q3-Q3', 'tensor'],
  ] as const) {
    const waves = [6, 12].map((n) => slantedWaves(bentBox(2, n, pattern)));
    const navierStokes = problem(elements, { viscosity: 0.7, convection: true });
    yield* convergence(`${elements}, another flow, distorted`, waves, navierStokes, leastOrders(Number(elements[1])));
    yield exactness(`${elements}, uniform`, unitSquare(3, pattern), problem(elements));
  }
  yield exactness('P1-P1, uniform', unitSquare(4), problem('P1-P1'));
  const [coarse, fine] = [8, 16].map((n) => meshGrading(flowVariables(bentBox(2, n), 'P1-P1').projection));
  yield theory.atLeast('Distorted meshes: order of the grading measure (34)', Math.log2(coarse / fine), 0.85);
}

/** The size of each of Picard's steps, down to 1e-8. */
function picardSteps(n: number): number[] {
  using model = manufacturedModel(polynomialVortex(unitSquare(n)), problem('P1-P1', { convection: true }));
  const steps: number[] = [];
  let wind: Float64Array = new Float64Array(model.solver.equations.variables.velocity.size);
  while (steps.length < 50 && steps.every((step) => step > 1e-8)) {
    const { velocity } = model.oseen(wind).state.levels[0].values;
    steps.push(Math.hypot(...velocity.map((value, i) => value - wind[i])) / Math.hypot(...velocity));
    wind = velocity;
  }
  return steps;
}

function* convection(): Iterable<Finding> {
  const [coarse, fine] = [8, 16].map(picardSteps);
  const ratios = [coarse, fine].flatMap((steps) => steps.slice(1).map((step, k) => step / steps[k]));
  yield theory.atMost('Picard, nu = 1: largest ratio of a step to the one before', Math.max(...ratios), 0.5);
  yield theory.atMost(
    'Picard, nu = 1: change in the number of steps from n = 8 to 16',
    Math.abs(fine.length - coarse.length),
    1,
  );

  const { mesh, velocity: space } = flowVariables(bentBox(2, 4), 'P1-P1');
  const [wind, v] = [slantedWaves, polynomialVortex].map(
    (flow) => new Field(space, interpolate(space, flow(mesh).velocity)),
  );
  const loads = assembleVector(space, (z) => [dot(advect(wind, v), z), skewSymmetry(v, z, { wind, density: 1 })]);
  const work = loads.reduce((sum, load, i) => sum + load * v.values[i], 0);
  yield theory.atMost('Work of convection, c(a, v, v)', Math.abs(work), 1e-13);
}

export const pressureGradientProjectionStudy: Study = {
  name: 'pressure-gradient-projection',
  title: 'Equal-order elements of any degree, stabilised by projecting the gradient of the pressure',
  *run(size) {
    yield* linearElements();
    yield* otherElements(size);
    yield* convection();
  },
};
