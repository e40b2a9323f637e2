import { dot, grad, integrate, interiorFacets, inner, jump, normal } from '@oseen/fem';
import { edgeResidualParameters } from '@oseen/stabilization';
import { convergence, exactness, ordersOf } from '../harness/flow-checks.js';
import { unstructuredSquare, refined } from '../harness/irregular-meshes.js';
import { polynomialVortex, slantedWaves, unitSquare, type FlowErrors } from '../exact/manufactured.js';
import { solveManufactured, type ManufacturedSolution } from '../harness/solve-manufactured.js';
import { against, type Finding, type Study, type StudySize } from '../study.js';
import { edgeResidualAdaptivity, edgeResidualEstimator } from './edge-residual-estimator.js';

const paper = against('Araya, Barrenechea and Valentin, IMA J. Numer. Anal. 27 (2007)');
const independent = against('an independent implementation; the paper has only figures');

/** E by the squares along a side. The paper does not state its mesh or alpha: criss-cross and 1/12 give its table. */
const TABLE_1 = new Map([
  [4, 7.5627],
  [8, 3.4651],
  [16, 1.5993],
  [32, 0.7659],
  [128, 0.186],
]);

interface Measured extends FlowErrors {
  /** The paper's error (5.1), which is a sum of two norms. */
  readonly E: number;
  /** The norm of the jumps of the stress. */
  readonly J: number;
}

function measured({ velocity, pressure, errors, variables: { mesh, viscosity } }: ManufacturedSolution): Measured {
  const n = normal(mesh);
  const stress = n.times(jump(pressure)).minus(dot(jump(grad(velocity)), n).times(viscosity));
  const { tauF } = edgeResidualParameters({ mesh, viscosity });
  const J = Math.sqrt(integrate(mesh, inner(stress, stress).times(tauF), { facets: interiorFacets(mesh) }));
  const root = Math.sqrt(viscosity.value);
  return { ...errors, J, E: root * Math.hypot(errors.velocity, errors.gradient) + errors.pressure / root };
}

const vortex = (n: number, elements: string, jumps = 'stress'): Measured =>
  measured(
    solveManufactured(polynomialVortex(unitSquare(n)), {
      elements,
      stabilization: { method: 'edge-residual', jumps },
      viscosity: 1,
    }),
  );

function* constantPressure(size: StudySize): Iterable<Finding> {
  const results: Record<number, Measured> = {};
  for (const [n, E] of TABLE_1) {
    if (n > 32 && size === 'quick') continue;
    results[n] = vortex(n, 'P1-P0');
    yield paper.near(`Table 1, P1-P0, h = 1/${n}: error E`, results[n].E, E, n < 32 ? 0.03 : 0.01);
  }
  const { 16: coarse, 32: fine } = results;
  const orders = ordersOf(coarse, fine);
  const named = { 'u in H1': orders.gradient, 'p in L2': orders.pressure, J: Math.log2(coarse.J / fine.J) };
  for (const [name, order] of Object.entries(named)) {
    yield paper.atLeast(`P1-P0: order of ${name}`, order, 0.9);
    yield paper.atMost(`P1-P0: order of ${name}`, order, 1.15);
  }
  const classical = vortex(32, 'P1-P0', 'pressure');
  yield paper.near("Douglas and Wang's E over this method's", classical.E / fine.E, 1, 0.1);
  yield paper.atLeast("Douglas and Wang's J over this method's", classical.J / fine.J, 1);
  yield independent.near("Douglas and Wang's J, h = 1/32", classical.J, 0.562, 0.01);
}

function* otherPairs(): Iterable<Finding> {
  const [coarse, fine] = [16, 32].map((n) => vortex(n, 'P1-P1'));
  const orders = ordersOf(coarse, fine);
  yield independent.near('P1-P1, h = 1/32: error of u in H1', fine.gradient, 0.4223, 0.01);
  yield independent.near('P1-P1, h = 1/32: error of p in L2', fine.pressure, 0.0102, 0.01);
  yield paper.atLeast('P1-P1: order of u in H1', orders.gradient, 0.9);
  yield paper.atLeast('P1-P1: order of J', Math.log2(coarse.J / fine.J), 0.9);
  yield paper.atLeast('P1-P1: order of p in L2', orders.pressure, 1);

  const mesh = unstructuredSquare(0.2);
  const waves = [1, 2].map((times) => slantedWaves(refined(mesh, times)));
  const problem = (elements: string) => ({ elements, stabilization: 'edge-residual', viscosity: 0.7 });
  const vortices = [8, 16].map((n) => polynomialVortex(unitSquare(n)));
  yield* convergence('P2-dP1', vortices, { ...problem('P2-dP1'), viscosity: 1 }, { gradient: 1.8, pressure: 1.8 });
  for (const [elements, order] of [
    ['P1-P0', 0.9],
    ['P2-dP1', 1.8],
  ] as const) {
    yield exactness(`${elements}, unstructured`, mesh, problem(elements));
    yield* convergence(`${elements}, another flow, unstructured`, waves, problem(elements), {
      gradient: order,
      pressure: order,
    });
  }
}

export const edgeResidualStokes: Study = {
  name: 'edge-residual-stokes',
  title: 'Stokes flow with any pair of elements, stabilised by the residuals on cells and edges',
  async *run(size) {
    yield* constantPressure(size);
    yield* otherPairs();
    yield* edgeResidualEstimator(size);
    yield* edgeResidualAdaptivity(size);
  },
};
