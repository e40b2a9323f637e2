import { vvhSolver, type VvhStatistics } from '@oseen/models';
import { against, type Finding, type Study } from '../study.js';
import { PUBLISHED, type PublishedCase } from './vvh-convection-table.js';

const paper = against('Olshanskii, Int. J. Numer. Meth. Fluids (2012), Tables I-V');
const spectral = against('Tric, Labrosse and Betrouni, Int. J. Heat Mass Transfer 43 (2000)');
const theory = against('The rate of the pseudo-time scheme on rough errors, 1 / (1 + tau / Re)');

const [PRANDTL, PSEUDO_TIME_STEP, STEADY] = [0.71, 25, 1e-6];
const SYSTEMS = ['velocity', 'temperature', 'vorticity'] as const;

interface Run extends VvhStatistics {
  readonly cells: 32 | 64;
  /** Of every step. */
  readonly changes: readonly number[];
  /** The mean number of BiCGStab iterations in a solve of each system. */
  readonly iterations: readonly number[];
}

function solveCube({ rayleigh, steps }: PublishedCase, cells: 32 | 64, pseudoTimeStep = PSEUDO_TIME_STEP): Run {
  using solver = vvhSolver({ size: [1, 1, 1], cells: [cells, cells, cells] });
  const parameters = { rayleigh, prandtl: PRANDTL, pseudoTimeStep };
  const changes: number[] = [];
  const totals = SYSTEMS.map(() => 0);
  let [state, solves] = [solver.initialState(parameters), 0];
  // A run that is cut off fails the check of its steps.
  while ((changes.at(-1) ?? Infinity) > STEADY && changes.length < 2 * steps) {
    const step = solver.step(state, parameters);
    state = step.state;
    changes.push(step.change);
    solves += step.picardIterations;
    SYSTEMS.forEach((name, s) => (totals[s] += step.iterations[name]));
  }
  return { ...solver.statistics(state, parameters), cells, changes, iterations: totals.map((total) => total / solves) };
}

const nameOf = ({ label }: PublishedCase, { cells }: Run, quantity: string): string =>
  `${label}, h = 1/${cells}: ${quantity}`;

/** The paper's values for h = 1/64 are judged, and those for 1/32 shown. */
function* tableRow(published: PublishedCase, run: Run): Iterable<Finding> {
  const row = published.rows[run.cells];
  const shown = (quantity: string, computed: number, reference: number): Finding =>
    paper.reported(nameOf(published, run, quantity), computed, reference);
  const judged = (quantity: string, computed: number, reference: number): Finding =>
    run.cells === 64
      ? paper.near(nameOf(published, run, quantity), computed, reference, published.tolerance)
      : shown(quantity, computed, reference);
  yield judged('Nu(0)', run.nusselt[0], row.nusseltWall);
  yield judged('Nu(1/2), against the column headed Nu(0)', run.nusselt[run.cells / 2], row.nusseltWall);
  yield judged('psi2 at the centre', run.streamFunction[1], row.psi2);
  yield judged('max u1', run.maxU1.value, row.maxU1);
  yield judged('max u3', run.maxU3.value, row.maxU3);
  yield shown('z of max u1', run.maxU1.position, row.maxU1At);
  yield shown('x of max u3', run.maxU3.position, row.maxU3At);
  yield shown('w2 at the centre', run.vorticity[1], row.w2);
  yield shown('dT/dz at the centre', run.stratification, row.stratification);
  yield shown('norm of w - curl u', run.vorticityDefect, row.vorticityDefect);
  yield shown('norm of u.w - eta', run.helicalDefect, row.helicalDefect);
  if (run.cells === 32) return;
  yield shown('max |eta|', run.maxHelicalDensity, published.maxHelicalDensity);
  yield shown('norm of |u.w| / (|u| |w|)', run.normalizedHelicalDensity, published.normalizedHelicalDensity);
  const name = nameOf(published, run, 'Nu(0), against the spectral value');
  yield spectral.reported(name, run.nusselt[0], published.spectralNusselt);
}

/**
 * The scheme as published needs half of the paper's steps, at the rate that theory gives it. So the count is judged
 * from above alone, and the rate instead from both sides.
 */
function* pseudoTime(published: PublishedCase, run: Run): Iterable<Finding> {
  const name = (quantity: string): string => nameOf(published, run, quantity);
  const [steps, half] = [run.changes.length, run.changes.length >> 1];
  yield paper.reported(name('pseudo-time steps'), steps, published.steps);
  yield paper.atMost(name("pseudo-time steps, against the paper's and 30%"), steps, 1.3 * published.steps);
  const decay = Math.log(run.changes[half] / run.changes[steps - 1]) / (steps - 1 - half);
  const reynolds = Math.sqrt(published.rayleigh / PRANDTL);
  yield theory.near(name('logarithmic decay per step'), decay, Math.log(1 + PSEUDO_TIME_STEP / reynolds), 0.3);
}

function* refinement({ label }: PublishedCase, coarse: Run, fine: Run): Iterable<Finding> {
  const order = (defect: 'vorticityDefect' | 'helicalDefect'): number => Math.log2(coarse[defect] / fine[defect]);
  yield paper.atLeast(`${label}: order of w - curl u`, order('vorticityDefect'), 1.5);
  yield paper.atLeast(`${label}: order of u.w - eta`, order('helicalDefect'), 1.5);
  for (const [s, system] of SYSTEMS.entries()) {
    // Means of small whole numbers scatter a little, while without multigrid they would double.
    const quantity = `${label}: BiCGStab iterations per ${system} solve, at h = 1/64 over those at 1/32`;
    yield paper.atMost(quantity, fine.iterations[s] / coarse.iterations[s], 1.1);
  }
}

/** The paper's counts are those of half the step that it states. */
function stepsOfHalfLength(published: PublishedCase): Finding {
  const run = solveCube(published, 32, PSEUDO_TIME_STEP / 2);
  const quantity = nameOf(published, run, "pseudo-time steps with half of the paper's tau");
  return paper.near(quantity, run.changes.length, published.steps, 0.3);
}

/** The quick size leaves out the finer grid at Ra 1e5, and Ra 1e6. */
export const vvhConvection: Study = {
  name: 'vvh-convection',
  title: 'Natural convection in a cube, by velocity, vorticity and helical density',
  *run(size) {
    for (const published of size === 'full' ? PUBLISHED : PUBLISHED.slice(0, 2)) {
      const runs: Run[] = [];
      for (const cells of size === 'full' || published === PUBLISHED[0] ? ([32, 64] as const) : ([32] as const)) {
        const run = solveCube(published, cells);
        runs.push(run);
        yield* tableRow(published, run);
        yield* pseudoTime(published, run);
      }
      if (runs.length < 2) continue;
      yield* refinement(published, runs[0], runs[1]);
      yield stepsOfHalfLength(published);
    }
  },
};
