import { Field, integrate, nodePoint, pointValue } from '@oseen/fem';
import { createMesh, meshMeasure } from '@oseen/geometry';
import { multiscaleParameter, type MULTISCALE_VARIANTS } from '@oseen/stabilization';
import { finalStep } from '../harness/final-step.js';
import { convergence, exactness, NORM_KEYS, NORMS, ordersOf } from '../harness/flow-checks.js';
import { refined, unstructuredSquare } from '../harness/irregular-meshes.js';
import { polynomialVortex, slantedWaves, unitSquare } from '../exact/manufactured.js';
import { solveManufactured, type ManufacturedProblem } from '../harness/solve-manufactured.js';
import { against, type Finding, type Study } from '../study.js';

const paper = against('Barrenechea and Valentin, C. R. Acad. Sci. Paris Ser. I 341 (2005)');
const independent = against('an independent implementation; the paper has no tables');

const LEAST_ORDERS = { velocity: 1.9, gradient: 0.95, pressure: 0.95 };
const SIZES = [8, 16, 32];
/** The errors of u in L2, of u in H1 and of p, on each mesh. */
const STABILIZED = [
  [0.05045, 1.66918, 0.08135],
  [0.01272, 0.83815, 0.02185],
  [0.00318, 0.4195, 0.00668],
];
const ENRICHED = [
  [0.06153, 1.73401, 0.39689],
  [0.01575, 0.8661, 0.16497],
  [0.00396, 0.43091, 0.06169],
];

const problem = (variant: (typeof MULTISCALE_VARIANTS)[number], viscosity = 1): ManufacturedProblem => ({
  elements: 'P1-P1',
  stabilization: { method: 'multiscale', variant },
  viscosity,
  darcy: 1,
});

function tauOn(apex: readonly number[], viscosity: number, reaction: number): number {
  const mesh = createMesh({ dimension: 2, points: [0, 0, 1, 0, ...apex], cells: [0, 1, 2] });
  return integrate(mesh, multiscaleParameter({ mesh, viscosity, reaction }), { degree: 0 }) / meshMeasure(mesh);
}

function* parameter(): Iterable<Finding> {
  for (const [nu, tau] of [
    [1, 0.08880845],
    [1e-2, 0.92051677],
    [1e-5, 0.99992],
  ])
    yield independent.near(`tau on the unit right triangle, nu = ${nu}`, tauOn([0, 1], nu, 1), tau, 1e-7 / tau);
  yield independent.near(
    'tau on an equilateral triangle, sigma = 0',
    tauOn([0.5, Math.sqrt(0.75)], 1, 0),
    7 / 80,
    1e-7,
  );
  yield paper.reported(
    'tau at nu = 1, against (10), which lacks a factor 2 and does not converge',
    tauOn([0, 1], 1, 1),
    0.5444,
  );
}

function* vortex(): Iterable<Finding> {
  const flows = SIZES.map((n) => polynomialVortex(unitSquare(n)));
  const variants = [
    ['stabilized', 9, STABILIZED],
    ['projected', 16, STABILIZED],
    ['petrov-galerkin', 8, ENRICHED],
  ] as const;
  for (const [variant, equation, table] of variants) {
    const errors = flows.map((flow) => solveManufactured(flow, problem(variant)).errors);
    const orders = ordersOf(errors[1], errors[2]);
    for (const [column, key] of NORM_KEYS.entries()) {
      for (const [row, n] of SIZES.entries())
        yield independent.near(
          `Method (${equation}), n = ${n}: error of ${NORMS[key]}`,
          errors[row][key],
          table[row][column],
          0.02,
        );
      yield paper.atLeast(`Method (${equation}): order of ${NORMS[key]}`, orders[key], LEAST_ORDERS[key]);
    }
  }
  for (const [row, error] of [0.343, 0.103, 0.0269].entries()) {
    const { velocity } = solveManufactured(flows[row], problem('stabilized', 1e-5)).errors;
    yield independent.near(`Method (9), nu = 1e-5, n = ${SIZES[row]}: error of u in L2`, velocity, error, 0.02);
  }
}

const CELLS = 20;

async function cavity(viscosity: number): Promise<Record<string, Field>> {
  const { fields } = await finalStep({
    mesh: { box: { size: [1, 1], cells: [CELLS, CELLS], pattern: 'diagonal' } },
    equations: 'stokes',
    fluid: { density: 1, viscosity, darcy: 1 },
    boundaries: { ymax: { type: 'velocity', value: [1, 0] }, '{xmin,xmax,ymin}': { type: 'wall' } },
    discretization: { elements: 'P1-P1', stabilization: 'multiscale' },
  });
  return Object.fromEntries(
    Object.entries(fields).map(([name, { space, values }]) => [name, new Field(space, values)]),
  );
}

async function* cavities(): AsyncIterable<Finding> {
  const { pressure } = await cavity(1);
  const peaks = [Math.min(...pressure.values), Math.max(...pressure.values)];
  for (const [corner, peak] of peaks.entries()) {
    const [x, y] = nodePoint(pressure.space, pressure.values.indexOf(peak));
    const label = `Cavity, nu = 1: cells from the ${corner ? 'highest' : 'lowest'} pressure to its top corner`;
    yield paper.atMost(label, Math.round(CELLS * Math.hypot(x - corner, y - 1)), 1);
  }
  // A checkerboard alternates from node to node, which fourth differences pick out.
  const line = Array.from({ length: CELLS + 1 }, (_, k) => pointValue(pressure, [k / CELLS, 0.5])[0]);
  const wiggles = line.slice(4).map((_, k) => [1, -4, 6, -4, 1].reduce((sum, w, j) => sum + w * line[k + j], 0) / 16);
  const share = Math.max(...wiggles.map(Math.abs)) / Math.max(...line);
  yield paper.atMost('Cavity, nu = 1: checkerboard on y = 0.5, over the pressure there', share, 0.01);

  const { velocity } = await cavity(1e-5);
  const u = velocity.values.filter((_, k) => k % 2 === 0);
  const below = Array.from({ length: CELLS - 1 }, (_, k) => Math.abs(pointValue(velocity, [0.5, k / CELLS])[0]));
  yield paper.atLeast('Cavity, nu = 1e-5: least u1', Math.min(...u), -0.1);
  yield paper.atMost('Cavity, nu = 1e-5: largest u1', Math.max(...u), 1);
  yield paper.atMost('Cavity, nu = 1e-5: |u1| on x = 0.5, from two cells under the lid', Math.max(...below), 0.01);
}

export const multiscaleEnrichment: Study = {
  name: 'multiscale-enrichment',
  title: 'Brinkman flow with P1-P1, and a parameter from multiscale enrichment',
  async *run() {
    yield* parameter();
    yield* vortex();
    yield* cavities();
    const [mesh, brinkman] = [unstructuredSquare(0.2), { ...problem('stabilized', 0.3), darcy: 20 }];
    yield exactness('Unstructured', mesh, brinkman);
    const waves = [1, 2].map((times) => slantedWaves(refined(mesh, times)));
    yield* convergence('Another flow, unstructured', waves, brinkman, LEAST_ORDERS);
  },
};
