import { hierarchicalEstimate } from '@oseen/models';
import { solveForEstimate } from '../harness/adaptive-runs.js';
import { polynomialVortex, unitSquare } from '../exact/manufactured.js';
import { against, type Finding, type Study, type StudySize } from '../study.js';
import { adaptedCavities, adaptedCylinders, USFEM_PAPER } from './usfem-adaptive-flows.js';

const paper = against(USFEM_PAPER);
const miscaptioned = against(`${USFEM_PAPER}, whose captions say nu = 1e-4 where the values are those of nu = 1e4`);
const independent = against('an independent implementation');

type Row = readonly [error: number, eta: number, effectivity: number];

const SQUARES = [2, 4, 8, 16, 32, 128];
const TABLE_1: Row[] = [
  [6.86325, 5.20547, 0.758],
  [3.30873, 2.89566, 0.875],
  [1.67288, 1.53124, 0.915],
  [0.83904, 0.77726, 0.926],
  [0.41972, 0.39306, 0.936],
  [0.10491, 0.09914, 0.945],
];
const TABLE_3: Row[] = [
  [6.88932, 5.33808, 0.775],
  [3.31042, 2.90868, 0.879],
  [1.67286, 1.53223, 0.916],
  [0.83904, 0.77739, 0.927],
  [0.41972, 0.39308, 0.937],
  [0.10491, 0.09914, 0.945],
];
const TABLES_2_AND_4: Row[] = [
  [652.079, 519.844, 0.797],
  [328.23434, 287.191, 0.875],
  [167.04374, 152.303, 0.912],
  [83.87648, 77.518, 0.924],
  [41.96924, 39.241, 0.935],
  [10.4919, 9.901, 0.944],
];

/** The error in (a(e, e) + |p - ph|^2 / nu)^(1/2), and its estimate. The paper does not say that its meshes are criss-cross. */
function vortex(n: number, viscosity: number, darcy: number, variant = 'tables'): { error: number; eta: number } {
  const problem = {
    elements: 'P1-P1',
    stabilization: { method: 'usfem', variant },
    convection: true,
    viscosity,
    darcy,
  };
  const { flow, setting, errors } = solveForEstimate(polynomialVortex(unitSquare(n)), problem);
  const squared = viscosity * errors.gradient ** 2 + darcy * errors.velocity ** 2 + errors.pressure ** 2 / viscosity;
  return { error: Math.sqrt(squared), eta: hierarchicalEstimate(flow, setting).total };
}

function* tables(size: StudySize): Iterable<Finding> {
  const cases = [
    [1, 1, 0, TABLE_1],
    [2, 1e4, 0, TABLES_2_AND_4],
    [3, 1, 1, TABLE_3],
    [4, 1e4, 1, TABLES_2_AND_4],
  ] as const;
  for (const [table, viscosity, darcy, rows] of cases) {
    const source = viscosity === 1 ? paper : miscaptioned;
    let before: { n: number; error: number } | undefined;
    for (const [k, n] of SQUARES.entries()) {
      if (size === 'quick' && (n > 16 || (table > 1 && n < 8))) continue;
      const [{ error, eta }, printed] = [vortex(n, viscosity, darcy), rows[k]];
      const label = `Table ${table} (nu = ${viscosity}, sigma = ${darcy}), n = ${n}`;
      yield source.near(`${label}: error`, error, printed[0], n === 2 ? 0.05 : viscosity === 1 ? 0.01 : 1e-4);
      yield source.near(`${label}: estimate`, eta, printed[1], n === 2 ? 0.05 : 0.02);
      yield source.near(`${label}: effectivity`, eta / error, printed[2], n === 2 ? 0.05 : 0.02);
      if (before && n > 8)
        yield source.near(`${label}: order`, Math.log(before.error / error) / Math.log(n / before.n), 1, 0.03);
      before = { n, error };
    }
  }
}

function* whereThePaperErrs(): Iterable<Finding> {
  const printed = vortex(4, 1e4, 0, 'printed').error;
  yield independent.near(
    "Table 2, n = 4: error with tau as printed in (3.16), twice that of the paper's tables",
    printed,
    336.4,
    0.001,
  );
  yield paper.near('Table 1, n = 4: error with tau as printed', vortex(4, 1, 0, 'printed').error, TABLE_1[1][0], 0.03);
  yield independent.near(
    'Table 2, n = 4: error with the tau of Remark 5',
    vortex(4, 1e4, 0, 'no-reaction').error,
    351.9,
    0.001,
  );
  const { error, eta } = vortex(16, 1e-4, 1);
  yield miscaptioned.reported('Table 4 at nu = 1e-4 as captioned, n = 16: error', error, TABLES_2_AND_4[3][0]);
  yield miscaptioned.reported(
    'Table 4 at nu = 1e-4 as captioned, n = 16: effectivity',
    eta / error,
    TABLES_2_AND_4[3][2],
  );
}

export const usfemHierarchicalEstimator: Study = {
  name: 'usfem-hierarchical-estimator',
  title: 'Reactive Navier-Stokes flow by the unusual stabilised method, with a hierarchical estimator',
  async *run(size) {
    yield* tables(size);
    yield* whereThePaperErrs();
    yield* adaptedCavities(size);
    yield* adaptedCylinders(size);
  },
};
