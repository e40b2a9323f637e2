import { Field, l2Norm, type FreeNodes } from '@oseen/fem';
import { Arena } from '@oseen/kernels';
import { cholesky } from '@oseen/linalg';
import { twoFluidNorms } from '@oseen/models';
import { schurComplement } from '@oseen/preconditioners';
import { against, type Finding, type Study } from '../study.js';
import { denseSpectrum } from './saddle-point/enclosure.js';
import { cubeGrids, TwoFluidCube, type SchurKind } from './saddle-point/interface-cube.js';
import { energy, interfaceOnALine } from './saddle-point/interface-line.js';

const SOURCE = 'Olshanskii and Reusken, "A Stokes interface problem", ECCOMAS 2004';
const recomputed = against('An independent recomputation of the problem of Olshanskii and Reusken, ECCOMAS 2004');

const RATIOS = [1, 1e-2, 1e-4, 1e-6];
const label = (cells: number, eps: number): string => `h = 1/${cells}, eps = ${eps === 1 ? 1 : eps.toExponential()}`;

/** For eps = 1e-2, 1e-4 and 1e-6, and in each for h = 1/16, 1/32 and 1/64. */
const TABLE_1 = {
  paper: [5.0, 3.5, 2.7, 3.1e2, 1.6e2, 81, 3.1e4, 1.6e4, 7.9e3],
  recomputed: [4.99, 3.495, 2.74, 314.1, 159.0, 80.7, 31220, 15700, 7875],
};

/** By the cells a side, for each of the ratios. */
const TABLE_2: Record<number, Record<SchurKind, number[]>> = {
  16: { M: [48, 370, 1242, 1500], G: [48, 54, 64, 71], M_nu: [48, 53, 63, 67], 'lumped M_nu': [62, 68, 98, 157] },
  32: { M: [42, 340, 1201, 1488], G: [42, 49, 58, 69], M_nu: [42, 49, 58, 66], 'lumped M_nu': [50, 58, 85, 116] },
};

function* sharpness(): Iterable<Finding> {
  const paper = against(`${SOURCE}, table 1`);
  for (const [k, printed] of TABLE_1.paper.entries()) {
    const [cells, eps] = [16 << (k % 3), RATIOS[1 + Math.floor(k / 3)]];
    const { quotient, squaredError } = interfaceOnALine(cells, eps);
    const name = `1D, ${label(cells, eps)}: p.Sp / p.Gp`;
    yield paper.near(`${name}, to two digits`, Number(quotient.toPrecision(2)), printed, 1e-12);
    yield recomputed.near(name, quotient, TABLE_1.recomputed[k], 0.002);
    if (k < 3) yield recomputed.near(`1D, h = 1/${cells}: mu_h^2 / h`, squaredError * cells, 1.155, 0.002);
  }
}

function fieldOf(free: FreeNodes, unknowns: Float64Array): Field {
  const field = new Field(free.space);
  free.correct(unknowns, field.values);
  return field;
}

function* spectra(): Iterable<Finding> {
  const theory = against(`${SOURCE}, theorem 5`);
  using arena = new Arena();
  const grids = cubeGrids(arena, 4);
  for (const [k, eps] of RATIOS.entries()) {
    using cube = new TwoFluidCube(grids, eps);
    using first = cholesky(cube.A);
    const S = schurComplement({ ...cube.parts, first });
    const [weighted, plain] = [cube.weightedMass, cube.mass].map((mass) => denseSpectrum(S, mass));
    const last = S.rows - 1;
    const name = label(4, eps);
    yield recomputed.near(
      `${name}: least eigenvalue of M_nu^-1 S`,
      weighted[1],
      [0.0478, 0.0476, 0.0303, 0.0301][k],
      0.01,
    );
    yield recomputed.near(`${name}: largest eigenvalue of M_nu^-1 S`, weighted[last], 0.9775, 0.01);
    yield recomputed.near(
      `${name}: condition of M^-1 S`,
      plain[last] / plain[1],
      [20.5, 1.62e3, 1.62e5, 1.62e7][k],
      0.01,
    );
    if (eps !== 1e-4) continue;

    const [velocity, pressure] = grids.unknowns.free;
    const { mesh } = pressure.space;
    const norms = twoFluidNorms(mesh, cube.viscosity);
    const error = l2Norm(mesh, norms.step.minus(fieldOf(pressure, cube.G.projectedStep))) / l2Norm(mesh, norms.step);
    const underG = denseSpectrum(S, cube.G.matrix);
    yield theory.atMost(`${name}: mu_h`, error, 0.5);
    yield theory.reported(`${name}: outlier of G^-1 S, beside 1 + mu_h^2 / eps`, underG[last], 1 + error ** 2 / eps);
    yield theory.atMost(`${name}: next eigenvalue of G^-1 S`, underG[last - 1], 1);
    const x = Float64Array.from(
      pressure.nodes,
      (node) => pressure.space.points[3 * node] - pressure.space.points[3 * node + 1],
    );
    const level = `${name}: y.Gy beside |p|_Q^2, for a p with a zero mean in each fluid`;
    yield theory.near(level, energy(cube.G.matrix, x), norms.pressure(fieldOf(pressure, x)) ** 2, 1e-8);
    const u = new Float64Array(velocity.size).map((_, i) => Math.sin(i));
    yield theory.near(
      `${name}: u.Au beside |u|_V^2`,
      energy(cube.A, u),
      norms.velocity(fieldOf(velocity, u)) ** 2,
      1e-8,
    );
  }
}

/** For each kind that was run, the iterations at each ratio. */
type Counts = Partial<Record<SchurKind, number[]>>;

const ROBUST = ['M_nu', 'G', 'lumped M_nu'] as const;
/** The plain mass matrix needs more iterations than this at the larger jumps, so they are stopped there. */
const MANY = 500;

/** Table 2 on one mesh, for the given kinds. The paper's coarsest row stands in for coarser meshes. */
function* iterations(cells: number, kinds: readonly SchurKind[], coarser: Counts = {}): Generator<Finding, Counts> {
  const row = Math.max(16, cells);
  const paper = against(`${SOURCE}, table 2 at h = 1/${row}`);
  using arena = new Arena();
  const grids = cubeGrids(arena, cells);
  const counts: Counts = {};
  for (const [k, eps] of RATIOS.entries()) {
    using cube = new TwoFluidCube(grids, eps);
    const name = label(cells, eps);
    const count: Partial<Record<SchurKind, number>> = {};
    for (const kind of kinds) {
      const [steps, printed] = [Math.min(cube.minres(cube.exactInverse(kind), MANY), MANY + 1), TABLE_2[row][kind][k]];
      const [quantity, best = steps] = [`${name}: MINRES with ${kind}`, count.M_nu];
      (counts[kind] ??= []).push((count[kind] = steps));
      if (kind === 'M_nu') yield paper.near(quantity, steps, printed, 0.3);
      else yield paper.reported(steps > MANY ? `${quantity}, where it was stopped` : quantity, steps, printed);

      if (eps === 1 && (kind === 'M' || kind === 'G'))
        yield paper.near(`${quantity}, beside M_nu`, steps, best, 1 / best);
      else if (kind === 'G') yield paper.atMost(quantity, steps, 120);
      else if (kind === 'M') yield paper.atLeast(quantity, steps, eps === 1e-2 ? 4 * best : MANY + 1);
      else if (kind === 'lumped M_nu')
        yield* [paper.atLeast(quantity, steps, best + 1), paper.atMost(quantity, steps, 200)];
      const before = kind === 'M' ? undefined : coarser[kind]?.[k];
      if (before) yield paper.atMost(`${quantity}, over its count at twice h`, steps / before, 1.2);
    }
    if (kinds.includes('M')) {
      for (const kind of ['M_nu', 'G'] as const) {
        const [quantity, steps] = [
          `${name}: MINRES with inner CG for ${kind}`,
          cube.minres(cube.iteratedInverse(kind)),
        ];
        const printed = TABLE_2[row][kind][k];
        // G's outlier magnifies the errors of an inner solve, so that count is held only to convergence.
        if (kind === 'G') yield* [paper.reported(quantity, steps, printed), paper.atMost(quantity, steps, MANY)];
        else yield paper.near(quantity, steps, printed, 0.3);
      }
      yield against('A count that is robust like those of MINRES').atMost(
        `${name}: Uzawa steps with M_nu`,
        cube.uzawa(cube.exactInverse('M_nu')),
        20,
      );
    }
    yield against('A recomputed residual').atMost(`${name}: Euclidean residual that is left`, cube.worstResidual, 1e-4);
  }
  const { M_nu: robust = [] } = counts;
  yield paper.atMost(`h = 1/${cells}: MINRES with M_nu at eps = 1e-6, over eps = 1`, robust[3] / robust[0], 1.7);
  return counts;
}

export const stokesInterface: Study = {
  name: 'stokes-interface',
  title: 'Schur preconditioners for two fluids whose viscosities differ by up to 1e6',
  *run(size) {
    yield* sharpness();
    yield* spectra();
    const coarse = yield* iterations(8, [...ROBUST, 'M']);
    const fine = yield* iterations(16, size === 'quick' ? ROBUST : [...ROBUST, 'M'], coarse);
    if (size === 'full') yield* iterations(32, ROBUST, fine);
  },
};
