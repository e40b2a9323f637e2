import { estimateSpectrum, norm, type Operator } from '@oseen/linalg';
import { combine } from '@oseen/linalg/internal';
import { interpolationMatrix } from '@oseen/models';
import { blockDiagonal, saddlePointIntervals } from '@oseen/preconditioners';
import { finalStep } from '../harness/final-step.js';
import { against, type Finding, type Study } from '../study.js';
import { BinghamChannel, speedAt, YIELD_STRESS, type ChannelOptions } from './saddle-point/bingham-channel.js';
import { denseSpectrum } from './saddle-point/enclosure.js';

const SOURCE = 'Olshanskii and Simoncini, SIAM J. Matrix Anal. Appl. 31 (2010)';
const trend = against(`${SOURCE}, figures 5.1, 5.3 and 5.4, which show trends and no counts`);

/** At h = 1/16: mu_2, mu_3, mu_4 and the largest; and for each drop tolerance, the ends of the four parts of the spectrum. */
const TABLES = [
  {
    eps: 1e-4,
    schur: [0.00754, 0.0446, 0.0447, 1.687],
    whole: [
      { delta: 1e-3, ends: [-0.86, -0.00739, 0.36, 2.043] },
      { delta: 1e-2, ends: [-0.785, -0.00693, 0.082, 2.357] },
    ],
  },
  {
    eps: 1e-5,
    schur: [7.725e-4, 0.0426, 0.0426, 1.494],
    whole: [
      { delta: 1e-3, ends: [-0.791, -7.7e-4, 0.353, 2.021] },
      { delta: 1e-2, ends: [-0.712, -7.65e-4, 0.076, 2.267] },
    ],
  },
];

const label = ({ cells, eps, regularization }: ChannelOptions, delta?: number): string =>
  `${regularization ? 'Papanastasiou, ' : ''}h = 1/${cells}, eps = ${eps.toExponential()}${delta === undefined ? '' : `, delta = ${delta}`}`;

function* spectra({ eps, schur, whole }: (typeof TABLES)[number]): Iterable<Finding> {
  const [first, second, theory] = [
    'table 5.1',
    'table 5.2',
    'theorem 2.4 and remark 2.5, with the factor 1/2 that they omit',
  ].map((part) => against(`${SOURCE}, ${part}`));
  const options = { cells: 16, eps };
  using channel = new BinghamChannel(options);
  const mu = denseSpectrum(channel.schur, channel.weightedMass);
  const largest = mu[mu.length - 1];
  for (const k of [1, 2, 3]) yield first.near(`${label(options)}: mu_${k + 1}`, mu[k], schur[k - 1], 0.01);
  yield first.near(`${label(options)}: largest mu`, largest, schur[3], 0.05);
  yield first.atMost(`${label(options)}: largest mu`, largest, 2);

  for (const { delta, ends } of whole) {
    const [name, P] = [label(options, delta), channel.velocityInverse(delta)];
    const gamma = estimateSpectrum(channel.A, { preconditioner: P, tolerance: 1e-4 });
    const [lowest, positive, highest] = (['lowest', 'above zero', 'highest'] as const).map(
      (which) => channel.eigenpairs(P, which, 1, 1e-3).values[0],
    );
    const [next, outlier] = channel.eigenpairs(P, 'below zero', 2, 1e-3).values;
    yield second.near(`${name}: outlier`, outlier, ends[1], 0.15);
    yield second.reported(`${name}: lowest eigenvalue`, lowest, ends[0]);
    yield second.reported(`${name}: first positive eigenvalue`, positive, ends[2]);
    yield second.reported(`${name}: highest eigenvalue`, highest, ends[3]);

    const bounds = saddlePointIntervals({
      first: [gamma.lowest, gamma.highest],
      outliers: [mu[1], mu[1]],
      schur: [mu[2], largest],
    });
    const inside = (value: number): boolean => Object.values(bounds).some(([from, to]) => value >= from && value <= to);
    const outside = [lowest, next, outlier, positive, highest].filter((value) => !inside(value)).length;
    yield theory.atMost(`${name}: ends of the spectrum's parts outside the corrected intervals`, outside, 0);
    const misprint = `${name}: the paper errs, as the outlier lies beyond the right end that it prints`;
    yield theory.atLeast(misprint, outlier, 2 * bounds.outliers[1]);
  }
}

/** With exact velocity solves, each mu gives the eigenvalues (1 +- sqrt(1 + 4 mu)) / 2, and all others are 1. */
function* exactBlocks(): Iterable<Finding> {
  const options = { cells: 8, eps: 1e-4 };
  using channel = new BinghamChannel(options);
  const { A, weightedMass, matrix } = channel;
  const roots = [...denseSpectrum(channel.schur, weightedMass)].flatMap((mu) =>
    [-1, 1].map((sign) => (1 + sign * Math.sqrt(1 + 4 * mu)) / 2),
  );
  const expected = new Float64Array(matrix.rows).map((_, k) => roots[k] ?? 1).sort();
  const misses = denseSpectrum(matrix, blockDiagonal([A, weightedMass])).map((value, k) =>
    Math.abs(value - expected[k]),
  );
  yield against(`${SOURCE}, section 2`).atMost(
    `${label(options, 0)}: largest miss of the closed form`,
    Math.max(...misses),
    1e-8,
  );
}

/** The slowest pressure of the same flow on a mesh of twice the size. */
function fromCoarserMesh(channel: BinghamChannel, options: ChannelOptions): Float64Array {
  using coarse = new BinghamChannel({ ...options, cells: options.cells / 2 });
  using interpolation = interpolationMatrix(coarse.pressure, channel.pressure);
  const pressure = new Float64Array(interpolation.rows);
  interpolation.apply(coarse.slowestPressure(), pressure);
  return pressure;
}

function* convergence(options: ChannelOptions, deltas: readonly number[]): Iterable<Finding> {
  using channel = new BinghamChannel(options);
  const coarsePressure = options.cells > 16 && fromCoarserMesh(channel, options);
  for (const delta of deltas) {
    const [name, P] = [label(options, delta), channel.velocityInverse(delta)];
    const lifted = (...pressures: Float64Array[]): Float64Array[] => pressures.map((p) => channel.lift(P, p));
    const [plain, guessed] = [channel.solve(P), channel.solve(P, lifted(channel.guessedPressure()))];
    const quantity = `${name}: iterations with the guessed vector`;
    yield trend.reported(`${quantity}, beside plain MINRES`, guessed.iterations, plain.iterations);
    if (options.eps >= 1e-2)
      yield trend.near(`${quantity}, which gains nothing`, guessed.iterations, plain.iterations, 0.1);
    if (options.eps > 1e-5) continue;

    const fewer = 0.85 * plain.iterations;
    const negative = channel.eigenpairs(P, 'below zero').vectors;
    const exact = channel.solve(P, negative).iterations;
    yield trend.atMost(quantity, guessed.iterations, fewer);
    yield trend.near(`${quantity}, beside the eigenvector`, guessed.iterations, exact, 0.1);
    yield trend.atMost(
      `${name}: iterations with the flowing regions`,
      channel.solve(P, lifted(...channel.flowingRegions())).iterations,
      fewer,
    );
    if (coarsePressure) {
      const both = [...negative, ...channel.eigenpairs(P, 'above zero', 1, 0.01).vectors];
      yield trend.atMost(
        `${name}: iterations with the first positive eigenvector too`,
        channel.solve(P, both).iterations,
        exact,
      );
      yield trend.atMost(
        `${name}: iterations with a coarse mesh's mode`,
        channel.solve(P, lifted(coarsePressure)).iterations,
        fewer,
      );
    }
    yield* sameSolution(name, channel, P, plain, guessed);
  }
}

type Solved = ReturnType<BinghamChannel['solve']>;

function* sameSolution(
  name: string,
  channel: BinghamChannel,
  P: Operator,
  plain: Solved,
  augmented: Solved,
): Iterable<Finding> {
  const judge = against('The same system, solved by plain MINRES');
  const [x, y] = [undefined, [channel.lift(P, channel.guessedPressure())]].map(
    (modes) => channel.solve(P, modes, 1e-12).x,
  );
  yield judge.atMost(
    `${name}: change of the solution by deflation, at a tolerance of 1e-12`,
    combine([-1], [x], 1, y) / norm(x),
    1e-7,
  );
  yield judge.atMost(`${name}: Euclidean residual with deflation`, channel.residualOf(augmented.x), 1e-5);
  const rises = augmented.history.filter((value, k, all) => k > 1 && value > all[k - 1]).length;
  yield judge.atMost(`${name}: iterations at which the residual rises`, rises, 0);
  yield judge.near(
    `${name}: iterations with only the constant pressure`,
    channel.solve(P, []).iterations,
    plain.iterations,
    0.02,
  );
}

/** The nonlinear problem as a case. Only with |Du|^2 = Du : Du / 2, and not the norm of the tables, is the profile its solution. */
async function* plugSpeed(): AsyncIterable<Finding> {
  const rheology = { model: 'bingham', yieldStress: YIELD_STRESS, minShearRate: 2e-4 } as const;
  const judge = against(`${SOURCE}, profile (4.6)`);
  for (const strainNorm of ['invariant', 'frobenius'] as const) {
    const { quantities } = await finalStep({
      mesh: { box: { size: [0.5, 1], cells: [3, 20] } },
      equations: 'stokes',
      fluid: { density: 1, viscosity: 1, rheology: { ...rheology, strainNorm } },
      bodyForce: [1, 0],
      boundaries: { 'y*': { type: 'wall' }, 'x*': { type: 'periodic' } },
      output: { probes: { plug: [0.25, 0.5] } },
    });
    const speed = quantities['probe:plug:u'];
    if (strainNorm === 'invariant')
      yield judge.near('speed of the plug in the nonlinear flow', speed, speedAt(0.5), 0.02);
    else
      yield judge.reported("the same with the tables' norm of Du, which the profile does not fit", speed, speedAt(0.5));
  }
}

export const augmentedMinres: Study = {
  name: 'augmented-minres',
  title: 'MINRES with deflation, for the Stokes systems of a Bingham fluid',
  async *run(size) {
    const deltas = [0, 1e-3, 1e-2];
    for (const table of TABLES) yield* spectra(table);
    yield* exactBlocks();
    for (const eps of [1e-2, 1e-4, 1e-5]) yield* convergence({ cells: 16, eps }, eps === 1e-2 ? [0] : deltas);
    for (const eps of [1e-3, 1e-5]) yield* convergence({ cells: 16, eps, regularization: 'papanastasiou' }, deltas);
    yield* convergence({ cells: 32, eps: 1e-5 }, size === 'quick' ? [1e-2] : deltas);
    yield* plugSpeed();
  },
};
