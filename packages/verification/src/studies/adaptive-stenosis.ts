import type { CaseInput } from '@oseen/dataflow';
import { levelsOf } from '../harness/adaptive-runs.js';
import { finalStep } from '../harness/final-step.js';
import { against, type Finding, type StudySize } from '../study.js';

const extrapolation = against('extrapolation from uniform refinement');

const TARGET = 0.005;
/** What the full study extrapolates, for the quick one. */
const KNOWN_DROP = 1075.4;

/** A coronary artery that narrows by 65% of its diameter. All its meshes have the facets of the first as their wall. */
const stenosis = (refine: number): CaseInput => ({
  units: 'cgs',
  mesh: {
    pipe: { length: 4.5, radius: 0.15, around: 8, along: 36, stenosis: { severity: 0.65, center: 1, length: 0.75 } },
    refine,
  },
  fluid: { density: 1.06, viscosity: 0.035 },
  boundaries: { wall: { type: 'wall' }, inlet: { type: 'inflow', flow: 0.25 }, outlet: { type: 'outflow' } },
});

const dropIn = (quantities: Readonly<Record<string, number>>): number =>
  quantities['pressure:inlet'] - quantities['pressure:outlet'];

export async function* adaptedStenosis(size: StudySize): AsyncIterable<Finding> {
  const levels = await levelsOf({
    ...stenosis(0),
    adapt: {
      goal: { pressureDrop: ['inlet', 'outlet'] },
      tolerance: TARGET,
      maxUnknowns: size === 'full' ? 100_000 : 10_000,
    },
  });
  const uniform = [{ unknowns: levels[0].unknowns, drop: dropIn(levels[0].quantities) }];
  for (const refine of size === 'full' ? [1, 2] : []) {
    const { fields, quantities } = await finalStep(stenosis(refine));
    uniform.push({ unknowns: fields.velocity.space.size + fields.pressure.space.size, drop: dropIn(quantities) });
  }
  // Aitken's rule
  const [a, b, c] = uniform.map(({ drop }) => drop);
  const exact = size === 'full' ? c - (c - b) ** 2 / (c - 2 * b + a) : KNOWN_DROP;
  const errorOf = (drop: number): number => Math.abs(drop / exact - 1);

  const { unknowns, quantities, correction = NaN } = levels[levels.length - 1];
  const drop = dropIn(quantities);
  const label = `stenosis, ${unknowns} unknowns`;
  yield extrapolation.atLeast(`${label}: estimated over true error of the drop`, correction / (exact - drop), 0.5);
  yield extrapolation.atMost(`${label}: estimated over true error of the drop`, correction / (exact - drop), 2);
  if (size === 'quick') {
    yield extrapolation.reported(`${label}: error of the drop, which --full takes below`, errorOf(drop), TARGET);
    return;
  }
  yield extrapolation.near(`${label}: pressure drop`, drop, exact, TARGET);
  yield extrapolation.reported(`${label}: pressure drop with its correction`, drop + correction, exact);
  for (const level of uniform)
    yield extrapolation.reported(`stenosis, uniform, ${level.unknowns} unknowns: pressure drop`, level.drop, exact);
  const first = uniform.findIndex((level) => errorOf(level.drop) <= TARGET);
  const [coarse, fine] = [uniform[first - 1], uniform[first]];
  yield extrapolation.atMost(
    'stenosis: share of the unknowns of the first uniform level within 0.5%',
    unknowns / fine.unknowns,
    1 / 3,
  );
  const way = Math.log(errorOf(coarse.drop) / errorOf(drop)) / Math.log(errorOf(coarse.drop) / errorOf(fine.drop));
  const between = coarse.unknowns * (fine.unknowns / coarse.unknowns) ** way;
  yield extrapolation.reported(
    'stenosis: share of the unknowns for the same error, between two uniform levels',
    unknowns / between,
    1 / 3,
  );
}
