import { expression, given, grad, inner, Integral, l2Norm, position, pow, sin, type QuadratureRule } from '@oseen/fem';
import { dot, log, magnitude, max } from '@oseen/fem';
import { boxMesh, cellCount, cellPosition, topology, type Mesh } from '@oseen/geometry';
import { circleCurve, fictitiousDomain, type FictitiousDomain, type FictitiousDomainOptions } from '@oseen/models';
import { polygonCurve, tracedCurve } from '@oseen/models';
import { holedSquare, type Hole } from '../exact/holed-square.js';
import { refined, unstructuredSquare } from '../harness/irregular-meshes.js';
import { against, type Finding, type Study } from '../study.js';

const SOURCE =
  'Barrenechea and González, A stabilised finite element method for a fictitious domain problem allowing small inclusions (2017)';
const paper = against(`${SOURCE}, whose tables follow from h = 1/n and not from the diameter that its text names`);
const independent = against('An independent implementation');

const CENTERS = [
  [1.7, 7.4],
  [5.7, 8.4],
  [8.7, 3.4],
] as const;
const scattered = (radius: number): Hole[] => CENTERS.map((center) => ({ center, radius, value: 10 }));
const clustered = (d: number, rows = [0, 1, 2]): Hole[] =>
  rows.flatMap((row) =>
    [0, 1, 2].map((k): Hole => ({ center: [9 - k * d, 9.2 - row * d], radius: 0.1, value: 10 - 2 * k })),
  );

/** Tables 1-2, for n = 1, 2, 4, 8 and 16. */
const SMOOTH = {
  H1: [3.58, 1.7993, 0.8989, 0.4489, 0.2244],
  multiplier: { 0.1: [0.1986, 0.0595, 0.0156, 0.0038, 0.0011], 0.025: [0.1088, 0.0384, 0.0124, 0.0033, 0.0008] },
};
const COLUMNS = ['L2', 'H1', 'far L2', 'far H1'];
const SIZES = [2, 4, 16];
/** Tables 3-4 and 6-9, by column and size, and an independent u(5, 5). */
// prettier-ignore
const SET_UPS: [name: string, holes: Hole[], atMiddle: number, ...columns: number[][]][] = [
  ['r = 0.2', scattered(0.2), 3.5808, [12.4341, 7.9418, 2.3856], [20.0713, 13.0286, 4.704]],
  ['r = 0.025', scattered(0.025), 2.087, [13.1243, 10.5745, 4.9088], [22.3855, 18.9668, 9.8383]],
  ['three holes', clustered(0.3, [0]), 0.302, [3.8427, 2.5517, 0.8446], [12.1899, 8.4937, 4.0229], [0.1686, 0.1175, 0.0388], [0.1895, 0.132, 0.0436]],
  ['case 1', clustered(1.2), 2.1992, [9.7017, 5.966, 1.7774], [18.4522, 12.447, 5.0732], [0.9367, 0.5453, 0.1514], [1.0551, 0.6139, 0.1703]],
  ['case 2', clustered(0.7), 1.1021, [6.3462, 3.8471, 1.1449], [14.4058, 9.7236, 4.23], [0.4111, 0.244, 0.0706], [0.4642, 0.2752, 0.0796]],
  ['case 3', clustered(0.3), 0.484, [3.358, 2.1365, 0.7457], [11.6816, 8.8501, 4.8062], [0.1428, 0.0958, 0.0356], [0.1623, 0.1082, 0.0401]],
];

const square = (n: number): Mesh => boxMesh({ size: [10, 10], cells: [10 * n, 10 * n], pattern: 'diagonal' });

const modelOf = (n: number, holes: readonly Hole[], form?: FictitiousDomainOptions['form']): FictitiousDomain =>
  fictitiousDomain(square(n), {
    inclusions: holes.map(({ center, radius }) => ({ curve: circleCurve(center, radius), segments: 8 * n })),
    form,
  });

/** For u = sin x sin y, whose multiplier is zero: the H1 error, and sqrt(h) |lambda|. */
function smoothErrors(n: number, radius: number): number[] {
  using model = modelOf(n, scattered(radius));
  const { mesh } = model.space;
  const u = sin(position(mesh).at(0)).times(sin(position(mesh).at(1)));
  const { solution, multipliers } = model.solve({
    source: u.times(2),
    boundaries: [{ facets: topology(mesh).exteriorFacets, value: u }],
    values: CENTERS.map(
      () =>
        ([x, y]) =>
          Math.sin(x) * Math.sin(y),
    ),
  });
  const squares = model.segments.reduce((sum, { length }, e) => sum + length * multipliers[e] ** 2, 0);
  const H1 = Math.hypot(...[solution.minus(u), grad(solution.minus(u))].map((e) => l2Norm(mesh, e, { degree: 6 })));
  return [H1, Math.sqrt(squares / n)];
}

/** The centres of the parts of a triangle whose edges are cut in n. */
function subcellRule(n: number): QuadratureRule {
  const points: number[][] = [];
  for (let i = 0; i < n; i++) {
    for (let j = 0; i + j < n; j++)
      for (const offset of i + j < n - 1 ? [1 / 3, 2 / 3] : [1 / 3]) points.push([(i + offset) / n, (j + offset) / n]);
  }
  return { points, weights: points.map(() => 0.5 / n ** 2) };
}

/** The errors outside the holes, and in (0, 5)^2. */
function errors(n: number, holes: readonly Hole[], reference: (point: readonly number[]) => number[]): number[] {
  using model = modelOf(n, holes);
  const { mesh } = model.space;
  const { solution } = model.solve({ values: holes.map(({ value }) => value) });
  const clearance = ([x, y]: readonly number[]): number =>
    Math.min(...holes.map(({ center, radius }) => Math.hypot(x - center[0], y - center[1]) - radius));
  const known = given(
    (point) => (clearance(point) > 0 ? [...reference(point), 1, Number(Math.max(...point) < 5)] : [0, 0, 0, 0, 0]),
    { components: 5 },
  );
  const [e, slope] = [solution.minus(known.at(0)), grad(solution).minus([known.at(1), known.at(2)])];
  const squares = expression([pow(e, 2), pow(e, 2).plus(inner(slope, slope))]);
  const fine = subcellRule(Math.max(6, Math.ceil(1.5 / (n * holes[0].radius))));
  const isNear = Array.from(
    { length: cellCount(mesh) },
    (_, cell) => clearance(cellPosition(mesh, cell)([1 / 3, 1 / 3])) < 1 / n,
  );
  using integral = new Integral(mesh, [squares.times(known.at(3)), squares.times(known.at(4))], {
    degree: 2,
    rule: (cell) => (isNear[cell] ? fine : undefined),
  });
  return integral.total().map(Math.sqrt);
}

function* ofSetUp([name, holes, atMiddle, ...printed]: (typeof SET_UPS)[number], sizes: number[]): Iterable<Finding> {
  const reference = holedSquare(10, holes);
  yield independent.near(`${name}: the reference solution at (5, 5)`, reference([5, 5])[0], atMiddle, 0.003);
  const rows = sizes.map((n) => errors(n, holes, reference));
  const tolerances = [holes[0].radius < 0.1 ? 0.12 : 0.05, 0.15, 0.02, 0.02];
  for (const [c, column] of printed.entries()) {
    for (const [k, n] of sizes.entries()) {
      const figures = [`${name}, n = ${n}: ${COLUMNS[c]} error`, rows[k][c], column[k]] as const;
      if (n <= 4) yield paper.near(...figures, tolerances[c]);
      else yield c < 2 ? paper.reported(...figures) : paper.near(...figures, 0.1);
    }
  }
  if (sizes.length < SIZES.length) return;
  const ratios = rows.slice(1).flatMap((row, k) => row.map((error, c) => error / rows[k][c]));
  yield paper.atMost(`${name}: greatest ratio of an error to the one before`, Math.max(...ratios), 1);
  yield paper.near(
    `${name}: order of the L2 error from n = 4 to 16`,
    Math.log2(rows[1][0] / rows[2][0]) / 2,
    0.8,
    0.3 / 0.8,
  );
}

function* beyondThePaper(): Iterable<Finding> {
  const theory = against(`Theory in ${SOURCE}`);
  const coarse = unstructuredSquare(0.1);
  const curves = [
    polygonCurve([
      [0.2, 0.2],
      [0.5, 0.25],
      [0.3, 0.45],
    ]),
    tracedCurve((t) => [0.7 + 0.02 * Math.cos(2 * Math.PI * t), 0.6 + 0.2 * Math.sin(2 * Math.PI * t)]),
  ];
  using model = fictitiousDomain(coarse, { inclusions: curves.map((curve) => ({ curve })) });
  const ramp = dot(position(coarse), [2, -3]);
  const { solution } = model.solve({
    boundaries: [{ facets: topology(coarse).exteriorFacets, value: ramp }],
    values: curves.map(
      () =>
        ([x, y]) =>
          2 * x - 3 * y,
    ),
  });
  yield theory.atMost(
    'error of a linear solution, with a triangle and an ellipse',
    l2Norm(coarse, grad(solution.minus(ramp))),
    1e-12,
  );

  // log r outside a circle and constant inside it, so lambda is -1 / radius.
  const [center, radius] = [[0.45, 0.55], 0.2];
  const [before, after] = [1, 2].map((times) => {
    const mesh = refined(coarse, times);
    const u = log(max(magnitude(position(mesh).minus(center)).over(radius), 1));
    using model = fictitiousDomain(mesh, { inclusions: [{ curve: circleCurve(center, radius) }] });
    const { solution } = model.solve({
      boundaries: [{ facets: topology(mesh).exteriorFacets, value: u }],
      values: [0],
    });
    return l2Norm(mesh, solution.minus(u), { degree: 4 });
  });
  yield theory.near('log r, unstructured: order of the L2 error', Math.log2(before / after), 0.8, 0.3 / 0.8);
}

export const fictitiousDomainStudy: Study = {
  name: 'fictitious-domain',
  title: 'Given values on inclusions that the mesh ignores',
  *run(size) {
    const sizes = size === 'full' ? [1, 2, 4, 8, 16] : [1, 2, 4];
    for (const radius of [0.1, 0.025] as const) {
      const rows = sizes.map((n) => smoothErrors(n, radius));
      for (const [k, [H1, lambda]] of rows.entries()) {
        const label = `sin x sin y, r = ${radius}, n = ${sizes[k]}`;
        const figures = [`${label}: sqrt(h) |lambda|`, lambda, SMOOTH.multiplier[radius][k]] as const;
        yield paper.near(`${label}: H1 error`, H1, SMOOTH.H1[k], 0.005);
        yield radius === 0.1 && sizes[k] <= 4 ? paper.near(...figures, 0.1) : paper.reported(...figures);
      }
      const middle = (rows.length - 1) / 2;
      const moment = (f: (k: number) => number): number => rows.reduce((sum, _, k) => sum + (k - middle) * f(k), 0);
      yield paper.atLeast(
        `sin x sin y, r = ${radius}: fitted order of lambda`,
        -moment((k) => Math.log2(rows[k][1])) / moment((k) => k),
        1.5,
      );
    }
    for (const setUp of size === 'full' ? SET_UPS : SET_UPS.slice(0, 3))
      yield* ofSetUp(setUp, size === 'full' ? SIZES : [2]);

    const [definite, saddle] = (['definite', 'saddle-point'] as const).map((form) => {
      using model = modelOf(2, scattered(0.2), form);
      const { solution, multipliers } = model.solve({ values: [10, 10, 10] });
      return [...solution.values, ...multipliers];
    });
    yield independent.atMost(
      'the definite form less the saddle point',
      Math.max(...definite.map((x, i) => Math.abs(x - saddle[i]))),
      1e-10,
    );
    yield* beyondThePaper();
  },
};
