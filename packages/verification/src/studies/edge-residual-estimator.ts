import type { CaseInput } from '@oseen/dataflow';
import { edgeResidualEstimate } from '@oseen/models';
import {
  absolute,
  fromTopCorners,
  levelsOf,
  reachOfSmallest,
  slopeOf,
  solveForEstimate,
  trianglesOf,
} from '../harness/adaptive-runs.js';
import { unstructuredSquare } from '../harness/irregular-meshes.js';
import { polynomialFlow, polynomialVortex, unitSquare } from '../exact/manufactured.js';
import { against, type Finding, type StudySize } from '../study.js';

const PAPER = 'Araya, Barrenechea and Valentin, IMA J. Numer. Anal. 27 (2007)';
const paper = against(PAPER);
const table2 = against(`${PAPER}, whose Table 2 says h = 0.01 but has the values of h = 1/32`);
const figures = against(`${PAPER}, figures only`);

const TABLE_1 = [
  { n: 4, eta: 7.0478, theta: 0.9319 },
  { n: 8, eta: 3.7197, theta: 1.0734 },
  { n: 16, eta: 1.9052, theta: 1.1912 },
  { n: 32, eta: 0.9623, theta: 1.2564 },
  { n: 128, eta: 0.2421, theta: 1.3016 },
];
const TABLE_2 = new Map([
  [1, 1.25],
  [0.1, 1.68],
  [1e-2, 1.77],
  [1e-3, 1.78],
  [1e-4, 1.78],
  [1e-5, 1.78],
  [1e-6, 1.78],
]);

/** The estimate, and its ratio to the paper's error (5.1), which is a sum of two norms. */
function estimated(n: number, viscosity: number): { eta: number; theta: number } {
  const { flow, setting, errors } = solveForEstimate(polynomialVortex(unitSquare(n)), { elements: 'P1-P0', viscosity });
  const [root, eta] = [Math.sqrt(viscosity), edgeResidualEstimate(flow, setting).total];
  return { eta, theta: eta / (root * Math.hypot(errors.velocity, errors.gradient) + errors.pressure / root) };
}

export function* edgeResidualEstimator(size: StudySize): Iterable<Finding> {
  for (const { n, eta, theta } of TABLE_1.filter(({ n }) => n <= 32 || size === 'full')) {
    const ours = estimated(n, 1);
    yield paper.near(`Table 1, h = 1/${n}: estimate`, ours.eta, eta, 0.005);
    yield paper.near(`Table 1, h = 1/${n}: effectivity`, ours.theta, theta, n < 32 ? 0.035 : 0.015);
    if (n === 32) yield table2.near('Table 2, viscosity 1: effectivity', ours.theta, TABLE_2.get(1) ?? NaN, 0.02);
  }
  for (const [viscosity, theta] of TABLE_2) {
    if (size === 'quick' ? ![0.1, 1e-6].includes(viscosity) : viscosity === 1) continue;
    yield table2.near(`Table 2, viscosity ${viscosity}: effectivity`, estimated(32, viscosity).theta, theta, 0.02);
  }
  const problem = { elements: 'P2-dP1', stabilization: 'edge-residual', viscosity: 0.7, tolerance: 1e-14 };
  const { flow, setting } = solveForEstimate(polynomialFlow(unstructuredSquare(0.3), 2, 1), problem);
  const eta = edgeResidualEstimate(flow, setting).total;
  yield against('consistency').atMost('P2-dP1: estimate for a flow in the discrete spaces', eta, 1e-10);
}

const stokes = {
  equations: 'stokes',
  fluid: { density: 1, viscosity: 1 },
  discretization: { elements: 'P1-P0' },
} as const;
const adapt = { estimator: 'edge-residual', marking: 'maximum' } as const;

const cavity = (n: number, maxUnknowns: number): CaseInput => ({
  ...stokes,
  mesh: { box: { size: [1, 1], cells: [n, n], pattern: 'criss-cross' } },
  boundaries: {
    '{xmin,xmax,ymax}': { type: 'velocity', value: ['max(0, (y - 0.995)/0.005)^4', 0] },
    ymin: { type: 'wall' },
  },
  adapt: { ...adapt, maxUnknowns },
});

const step = (maxUnknowns: number): CaseInput => ({
  ...stokes,
  mesh: {
    outline: {
      boundary: [
        ...[
          [2.5, 0],
          [2.5, -1],
          [22, -1],
        ].map((to) => ({ name: 'wall', to })),
        { name: 'outlet', to: [22, 1] },
        { name: 'wall', to: [0, 1] },
        { name: 'inlet', to: [0, 0] },
      ],
      size: 0.5,
    },
  },
  boundaries: {
    inlet: { type: 'inflow', profile: 'parabolic', flow: 2 / 3 },
    outlet: { type: 'inflow', profile: 'parabolic', flow: -2 / 3 },
    wall: { type: 'wall' },
  },
  adapt: { ...adapt, maxUnknowns },
});

export async function* edgeResidualAdaptivity(size: StudySize): AsyncIterable<Finding> {
  const [adapted] = (await levelsOf(cavity(4, size === 'full' ? 30_000 : 8000))).slice(-1);
  // A criss-cross mesh of n by n squares has more than 8 n^2 unknowns.
  const [uniform] = await levelsOf(cavity(Math.ceil(Math.sqrt(adapted.unknowns / 8)), 1));
  yield figures.atMost(
    'cavity: smallest cells from the top corners',
    reachOfSmallest(adapted.mesh, fromTopCorners),
    0.1,
  );
  yield figures.atMost(
    'cavity: estimate, against a uniform mesh of as many unknowns',
    absolute(adapted),
    absolute(uniform),
  );

  const levels = await levelsOf(step(size === 'full' ? 100_000 : 10_000));
  const triangles = trianglesOf(levels[levels.length - 1].mesh);
  const atCorner = triangles.find(({ nearest }) => nearest((x, y) => Math.hypot(x - 2.5, y)) === 0)?.area ?? NaN;
  yield figures.near(
    'step: least area of a cell at the re-entrant corner, against the least of all',
    atCorner,
    triangles[0].area,
    1e-6,
  );
  const slope = slopeOf(levels.map((level) => ({ unknowns: level.unknowns, error: absolute(level) })));
  yield figures.near('step: slope of the estimate against unknowns', slope, -0.5, 0.15);
}
