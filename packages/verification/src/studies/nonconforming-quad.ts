import { mapPoints, splitIntoQuadrilaterals } from '@oseen/geometry';
import { convergence, exactness, NORM_KEYS, NORMS, ordersOf } from '../harness/flow-checks.js';
import { refined, unstructuredSquare } from '../harness/irregular-meshes.js';
import { sineVortex, slantedWaves, unitSquare, type FlowErrors } from '../exact/manufactured.js';
import { solveManufactured } from '../harness/solve-manufactured.js';
import { against, type Finding, type Study } from '../study.js';

const paper = against('Wang, Chen and Li, with the misprint in their solution (6.1) corrected');
const independent = against('an independent implementation');

/** n, the paper's errors of u in L2, of u in H1 and of p, and the error in H1 that can be reproduced. */
const TABLE_1 = [
  [8, 0.0461, 0.2981, 0.1308, 0.26142],
  [12, 0.0205, 0.2, 0.0602, 0.1754],
  [16, 0.0116, 0.1503, 0.0352, 0.13183],
  [20, 0.0074, 0.1203, 0.0234, 0.10556],
  [24, 0.0051, 0.1003, 0.0168, 0.08801],
];
/** sigma, the three orders from n = 8 to 16, and those from 16 to 24. */
const TABLE_2 = [
  [0.1, 1.9954, 0.9881, 1.8934, 1.9985, 0.9967, 1.8159],
  [1, 1.9941, 0.9887, 1.9032, 1.998, 0.9969, 1.8288],
  [10, 1.9884, 0.9912, 1.9546, 1.9963, 0.9977, 1.9134],
  [100, 1.9596, 0.9939, 1.8649, 1.9869, 0.9987, 1.9611],
];
const ROTATED = [
  [8, 0.0438, 0.2511, 0.1428],
  [16, 0.011, 0.1266, 0.0404],
];

/** The norms of the exact solution. */
const SIZES = { velocity: Math.PI * Math.sqrt(3 / 8), gradient: Math.SQRT2 * Math.PI ** 2, pressure: 1 / 2 };

function relativeErrors(n: number, elements: string, darcy = 0): FlowErrors {
  const { errors } = solveManufactured(sineVortex(unitSquare(n, 'tensor')), { elements, viscosity: 0.1, darcy });
  const [velocity, gradient, pressure] = NORM_KEYS.map((key) => errors[key] / SIZES[key]);
  return { velocity, gradient, pressure };
}

function* withoutReaction(): Iterable<Finding> {
  const all = TABLE_1.map(([n]) => relativeErrors(n, 'DSSY-Q1'));
  for (const [row, [n, velocity, printed, pressure, gradient]] of TABLE_1.entries()) {
    const [errors, label] = [all[row], `Table 1, n = ${n}:`];
    yield paper.near(`${label} relative error of u in L2`, errors.velocity, velocity, 0.02);
    yield paper.near(`${label} relative error of p in L2`, errors.pressure, pressure, 0.02);
    yield independent.near(`${label} relative error of u in H1`, errors.gradient, gradient, 0.01);
    yield paper.reported(`${label} the same, against a column that cannot be reproduced`, errors.gradient, printed);
    if (row === 0) continue;
    const orders = ordersOf(all[row - 1], errors, n / TABLE_1[row - 1][0]);
    yield paper.near(`${label} order of u in H1`, orders.gradient, 0.995, 0.015 / 0.995);
    if (n === 24)
      yield paper.reported(`${label} order of p, where the paper's own errors give 1.82`, orders.pressure, 1.6892);
  }
  for (const [n, ...references] of ROTATED) {
    const errors = relativeErrors(n, 'RQ1-Q1');
    for (const [k, key] of NORM_KEYS.entries())
      yield independent.near(`Rotated Q1, n = ${n}: relative error of ${NORMS[key]}`, errors[key], references[k], 0.02);
  }
}

function* withReaction(): Iterable<Finding> {
  const sizes = [8, 16, 24];
  for (const [sigma, ...references] of TABLE_2) {
    const errors = sizes.map((n) => relativeErrors(n, 'DSSY-Q1', sigma));
    for (const [k, reference] of references.entries()) {
      const [from, key] = [Math.floor(k / 3), NORM_KEYS[k % 3]];
      const order = ordersOf(errors[from], errors[from + 1], sizes[from + 1] / sizes[from])[key];
      const label = `Table 2, sigma = ${sigma}, n = ${sizes[from]} to ${sizes[from + 1]}: order of ${NORMS[key]}`;
      yield paper.near(label, order, reference, 0.01 / reference);
    }
  }
}

export const nonconformingQuad: Study = {
  name: 'nonconforming-quad',
  title: 'Nonconforming velocities on quadrilaterals, with a continuous pressure and its projection',
  *run() {
    yield* withoutReaction();
    yield* withReaction();
    const sheared = mapPoints(unitSquare(4, 'tensor'), ([x, y]) => [x + 0.3 * y, y]);
    const { mesh } = splitIntoQuadrilaterals(unstructuredSquare(0.4));
    const waves = [2, 3].map((times) => slantedWaves(refined(mesh, times)));
    for (const elements of ['DSSY-Q1', 'RQ1-Q1']) {
      const problem = { elements, viscosity: 0.7, darcy: 2 };
      // The projection is consistent only for a constant pressure.
      yield exactness(`${elements}, parallelograms`, sheared, problem, 0);
      const least = { velocity: 1.85, gradient: 0.9, pressure: 0.9 };
      yield* convergence(`${elements}, another flow, unstructured and refined`, waves, problem, least);
    }
  },
};
