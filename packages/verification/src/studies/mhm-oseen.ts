import { maximumMarking } from '@oseen/estimators';
import {
  advect,
  curl,
  div,
  exp,
  expression,
  grad,
  Integral,
  l2Norm,
  pointValue,
  position,
  pow,
  tanh,
} from '@oseen/fem';
import type { Expression } from '@oseen/fem';
import { cellVertices, topology, type Mesh } from '@oseen/geometry';
import { mhmEstimate, mhmOseen, refineFaces, uniformDivision } from '@oseen/models';
import type { MhmData, MhmDivision, MhmEstimate, MhmLayout, MhmOseenOptions, MhmSolution } from '@oseen/models';
import { levelsOf } from '../harness/adaptive-levels.js';
import { unstructuredSquare } from '../harness/irregular-meshes.js';
import { forceFor, polynomialVortex, unitSquare, type ManufacturedFlow } from '../exact/manufactured.js';
import { against, type Finding, type Study, type StudySize } from '../study.js';

const SOURCE = 'Araya, Cárcamo, Poza and Valentin, CI2MA preprint 2020-03';
const paper = against(`${SOURCE}, Table 1, with two misprinted exponents corrected`);
const innerOnly = against(`${SOURCE}, Table 1, whose eta_1 all but lacks the boundary faces of its definition`);
const independent = against('An independent implementation');
const theory = against(`Theory in ${SOURCE}`);
const figures = against(`${SOURCE}, which has only figures for this`);

/** For l = 0, 1, 2 and by 1 / H: the error, eta_1, eta_2 and the effectivity, and then eta_1 as it is defined. */
const TABLE: Record<number, number[]>[] = [
  {
    4: [2.585779, 1.103852, 1.311145, 0.934, 1.25406],
    8: [1.314891, 0.60384, 0.612168, 0.925, 0.660218],
    16: [0.659054, 0.320773, 0.305611, 0.95],
    64: [0.16482, 8.38192e-2, 7.64674e-2, 0.972],
  },
  {
    4: [0.322801, 8.2094e-2, 0.321408, 1.25, 9.16286e-2],
    8: [7.91698e-2, 2.20053e-2, 8.11012e-2, 1.302, 2.29847e-2],
    16: [1.96005e-2, 5.79523e-3, 1.95794e-2, 1.295],
    64: [1.22899e-3, 3.82043e-4, 1.16973e-3, 1.263],
  },
  {
    4: [8.47241e-2, 6.77866e-3, 9.70739e-2, 1.226, 8.52245e-3],
    8: [9.91586e-3, 9.19759e-4, 1.08405e-2, 1.186, 1.05298e-3],
    16: [1.20851e-3, 1.21383e-4, 1.3006e-3, 1.177],
    64: [1.86518e-5, 2.00606e-6, 1.997e-5, 1.178],
  },
];

interface Problem extends Pick<MhmOseenOptions, 'viscosity' | 'dataPieces'> {
  readonly wind: number[];
  readonly reaction: number;
  exact(mesh: Mesh): ManufacturedFlow;
  readonly boundary?: MhmData['velocity'];
}

const DIAGONAL = [Math.SQRT1_2, Math.SQRT1_2];
const coordinates = (mesh: Mesh): Expression[] => [0, 1].map((axis) => position(mesh).at(axis));

/** (x - y)^n less its mean. */
function skewPower(mesh: Mesh, n: number): Expression {
  const [x, y] = coordinates(mesh);
  return pow(pow(x.minus(y), n / 2), 2).minus(2 / ((n + 1) * (n + 2)));
}

const SMOOTH: Problem = {
  viscosity: 1,
  reaction: 1,
  wind: DIAGONAL,
  exact: (mesh) => ({ ...polynomialVortex(mesh), pressure: skewPower(mesh, 6) }),
};

const LINEAR: Problem = {
  viscosity: 0.3,
  reaction: 2,
  wind: [1, -0.4],
  boundary: ([x, y]) => [x + 2 * y, 3 * x - y + 1],
  exact(mesh) {
    const [x, y] = coordinates(mesh);
    return {
      mesh,
      velocity: expression([x.plus(y.times(2)), x.times(3).minus(y).plus(1)]),
      pressure: x.minus(y).times(5),
    };
  },
};

const BOUNDARY_LAYERS: Problem = {
  viscosity: 0.01,
  reaction: 1,
  wind: DIAGONAL,
  dataPieces: 8,
  boundary: ([x, y]) => [y, x].map((s) => s - (Math.exp(100 * (s - 1)) - Math.exp(-100))),
  exact(mesh) {
    const layer = (s: Expression): Expression => s.minus(exp(s.minus(1).times(100)).minus(Math.exp(-100)));
    return { mesh, velocity: expression(coordinates(mesh).toReversed().map(layer)), pressure: skewPower(mesh, 8) };
  },
};

const INNER_LAYER: Problem = {
  viscosity: 1e-3,
  reaction: 0,
  wind: [1, 0],
  dataPieces: 16,
  exact(mesh) {
    const [x, y] = coordinates(mesh);
    const arch = (s: Expression): Expression => pow(s.times(s.minus(1)), 2);
    const front = tanh(x.times(150).minus(75)).plus(1);
    return { mesh, velocity: curl(arch(x).times(arch(y)).times(front)), pressure: skewPower(mesh, 6) };
  },
};

function setUp(coarse: Mesh, problem: Problem, faceDegree: number) {
  const { viscosity, reaction, wind, exact, boundary } = problem;
  const model = mhmOseen(coarse, { ...problem, wind: () => wind, faceDegree });
  const force = (mesh: Mesh): Expression => {
    const flow = exact(mesh);
    return forceFor(flow, { viscosity, darcy: reaction }).plus(advect(wind, flow.velocity));
  };
  const data = { force, velocity: boundary };
  return { ...model, solveOn: (layout = model.layout()): MhmSolution => model.solve(data, layout) };
}

function errorOf({ exact, dataPieces }: Problem, { velocity, pressure }: MhmSolution): number {
  const flow = exact(velocity.space.mesh);
  const miss = velocity.minus(flow.velocity);
  const parts = [miss.over(Math.SQRT2), grad(miss), pressure.minus(flow.pressure)];
  return Math.hypot(...parts.map((part) => l2Norm(flow.mesh, part, { degree: dataPieces ? 20 : 14 })));
}

function* table(sizes: readonly number[]): Iterable<Finding> {
  for (const [l, rows] of TABLE.entries()) {
    let before: number[] | undefined;
    for (const n of sizes) {
      using model = setUp(unitSquare(n), SMOOTH, l);
      const solution = model.solveOn();
      const [error, { total, parts }] = [errorOf(SMOOTH, solution), mhmEstimate(solution)];
      const [label, row] = [`l = ${l}, H = 1/${n}`, rows[n]];
      yield paper.near(`${label}: error`, error, row[0], 0.005);
      yield innerOnly.near(`${label}: eta_1 on inner faces`, parts['inner faces'], row[1], 0.05);
      if (row[4]) yield independent.near(`${label}: eta_1`, total - parts.submeshes, row[4], 0.005);
      yield paper.near(`${label}: eta_2`, parts.submeshes, row[2], 0.005);
      yield paper.near(`${label}: effectivity`, total / error, row[3], 0.08);
      for (const [k, name] of before && before[2] >= 8 ? ['the error', 'eta'].entries() : []) {
        const order = Math.log((before?.[k] ?? NaN) / [error, total][k]) / Math.log(n / (before?.[2] ?? NaN));
        yield theory.near(`${label}: order of ${name}`, order, l + 1, 0.15 / (l + 1));
      }
      before = [error, total, n];
    }
  }
}

function* identities(): Iterable<Finding> {
  const coarse = unstructuredSquare(0.4);
  const halved = uniformDivision(coarse, 0, 1);
  const division = { depths: halved.depths.map((_, cell) => cell % 3), cuts: halved.cuts.subarray(0, 14) };
  using linear = setUp(coarse, LINEAR, 1);
  const solution = linear.solveOn(linear.layout(division));
  yield theory.atMost('linear flow on split faces and unequal submeshes: error', errorOf(LINEAR, solution), 1e-9);
  yield theory.atMost('its estimate', mhmEstimate(solution).total, 1e-9);

  using smooth = setUp(coarse, SMOOTH, 1);
  const { rho, velocity, layout } = smooth.solveOn(smooth.layout(division));
  using divergence = new Integral(velocity.space.mesh, div(velocity));
  const losses = new Float64Array(division.depths.length);
  divergence.parts().forEach((part, cell) => (losses[layout.submeshes.parents[cell]] += part));
  yield theory.atMost('|rho|', Math.abs(rho), 1e-11);
  yield theory.atMost('largest loss of mass in a coarse cell', Math.max(...losses.map(Math.abs)), 1e-11);
}

function adapted(coarse: Mesh, problem: Problem, [steps, deepest]: number[]): MhmSolution[] {
  using model = setUp(coarse, problem, 1);
  let estimate: MhmEstimate;
  const refined = (layout: MhmLayout, division: MhmDivision): MhmLayout =>
    division === layout.division ? layout : model.layout(division);
  const levels = levelsOf<MhmLayout, MhmSolution>(
    model.layout(),
    {
      solve: (layout) => model.solveOn(layout),
      estimate: (solution) => (estimate = mhmEstimate(solution)),
      mark: maximumMarking(0.5),
      refine: (layout, marked) => refined(layout, refineFaces(layout, estimate, marked, deepest)),
      unknowns: ({ multipliers }) => multipliers.size,
      maxUnknowns: Infinity,
    },
    steps + 1,
  );
  return [levels[0].solution, levels[levels.length - 1].solution];
}

/** The share of the cuts on faces of a cell whose vertices pass a test. */
function shareOfCuts({ coarse, division: { cuts } }: MhmLayout, test: (vertices: number[][]) => boolean): number {
  const pointsOf = (facet: number): number[][] =>
    Array.from(cellVertices(coarse, Math.floor(facet / 3)), (vertex) => [
      ...coarse.points.subarray(2 * vertex, 2 * vertex + 2),
    ]);
  const faces = cuts.filter((_, k) => k % 2 === 0);
  const beside = (face: number): number[] => [face, topology(coarse).neighbors[face]].filter((facet) => facet >= 0);
  return faces.filter((face) => beside(face).map(pointsOf).some(test)).length / faces.length;
}

function* boundaryLayers(size: StudySize): Iterable<Finding> {
  const coarse = unitSquare(4);
  const [first, last] = adapted(coarse, BOUNDARY_LAYERS, size === 'full' ? [20, 4] : [6, 3]);
  const error = errorOf(BOUNDARY_LAYERS, last);
  const inLayers = shareOfCuts(last.layout, (vertices) => vertices.flat().includes(1));
  yield figures.atLeast('boundary layers: share of new subfaces in cells at x = 1 or y = 1', inLayers, 0.5);
  yield figures.atLeast('boundary layers: fall of the error', errorOf(BOUNDARY_LAYERS, first) / error, 3);
  yield figures.atLeast('boundary layers: fall of eta', mhmEstimate(first).total / mhmEstimate(last).total, 3);
  const halvings = Math.ceil(Math.log2(last.multiplier.length / first.multiplier.length));
  using uniform = setUp(coarse, BOUNDARY_LAYERS, 1);
  const even = uniform.solveOn(uniform.layout(uniformDivision(coarse, 0, halvings)));
  yield figures.atMost(
    `boundary layers: error with ${last.multiplier.length} multipliers, against ${even.multiplier.length} spread evenly`,
    error,
    errorOf(BOUNDARY_LAYERS, even),
  );
}

function* innerLayer(size: StudySize): Iterable<Finding> {
  const [first, last] = adapted(unstructuredSquare(0.25), INNER_LAYER, size === 'full' ? [30, 5] : [10, 4]);
  const meets = (vertices: number[][]): boolean => vertices.some(([x]) => x <= 0.5) && vertices.some(([x]) => x >= 0.5);
  yield figures.atLeast(
    'inner layer: share of new subfaces in cells that meet x = 1/2',
    shareOfCuts(last.layout, meets),
    0.5,
  );
  yield figures.atLeast('inner layer: fall of the error', errorOf(INNER_LAYER, first) / errorOf(INNER_LAYER, last), 3);
  const exact = against('The exact solution');
  yield exact.near('inner layer: u2(0.5, 0.5)', pointValue(last.velocity, [0.5, 0.5])[1], -0.5859, 0.05);
  // The tolerance is 5% of that profile's peak, which is about twice this value.
  yield exact.near('inner layer: u1(0.5, 0.25)', pointValue(last.velocity, [0.5, 0.25])[0], 0.01172, 0.1);
}

export const mhmOseenStudy: Study = {
  name: 'mhm-oseen',
  title: 'The multiscale hybrid-mixed method for the Oseen equations, and its face adaptivity',
  *run(size) {
    yield* table(size === 'full' ? [4, 8, 16, 64] : [4, 8, 16]);
    yield* identities();
    yield* boundaryLayers(size);
    yield* innerLayer(size);
  },
};
