import { levelsOf, slopeOf } from '../harness/adaptive-runs.js';
import { cornerCase, cornerError } from '../exact/l-shaped-flow.js';
import { finalStep } from '../harness/final-step.js';
import { against, type Finding, type Study, type StudySize } from '../study.js';
import { adaptedStenosis } from './adaptive-stenosis.js';
import { DIAMETER, planeCase } from './cylinder-cases.js';

const exact = against('the exact solution');
const nabh = against('the drag of Nabh (1998)');

interface Point {
  readonly unknowns: number;
  readonly error: number;
}

async function* corner(size: StudySize): AsyncIterable<Finding> {
  const uniform: Point[] = [];
  for (const refine of size === 'full' ? [3, 4] : [2, 3]) {
    const { fields } = await finalStep(cornerCase(refine));
    uniform.push({ unknowns: fields.velocity.space.size + fields.pressure.space.size, error: cornerError(fields) });
  }
  const levels = await levelsOf({ ...cornerCase(), adapt: { maxUnknowns: size === 'full' ? 50_000 : 5000 } });
  const adapted = levels.map(({ unknowns, fields }) => ({ unknowns, error: cornerError(fields) }));
  const enough = adapted.find(({ error }) => error <= uniform[1].error)?.unknowns ?? NaN;
  yield exact.near('L-shape, uniform: slope of the error against unknowns', slopeOf(uniform), -0.272, 0.15);
  yield exact.atMost(
    'L-shape, adaptive: slope of the error against unknowns, where -1 is optimal',
    slopeOf(adapted),
    -0.95,
  );
  yield exact.atMost(
    `L-shape: share of uniform refinement's ${uniform[1].unknowns} unknowns for its error`,
    enough / uniform[1].unknowns,
    0.2,
  );
}

async function* drag(size: StudySize): AsyncIterable<Finding> {
  const levels = await levelsOf({
    ...planeCase(0.2, { near: 0.025, growth: 0.5, far: 0.12 }),
    adapt: { goal: { force: 'cylinder', component: 'x' }, maxUnknowns: size === 'full' ? 30_000 : 8000 },
  });
  for (const { unknowns, quantities, correction = NaN } of levels.slice(-3)) {
    const error = 5.57953523384 * 0.2 ** 2 * (DIAMETER / 2) - quantities['force:cylinder:x'];
    const label = `2D-1, ${unknowns} unknowns: estimated over true error of the drag`;
    yield nabh.atLeast(label, correction / error, 0.5);
    yield nabh.atMost(label, correction / error, 2);
  }
}

export const adaptivity: Study = {
  name: 'adaptivity',
  title: 'Adaptive against uniform refinement: a re-entrant corner, the drag of a cylinder, and a stenosis',
  async *run(size) {
    yield* corner(size);
    yield* drag(size);
    yield* adaptedStenosis(size);
  },
};
