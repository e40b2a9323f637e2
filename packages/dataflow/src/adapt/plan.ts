import type { Estimate } from '@oseen/estimators';
import { functionSpace } from '@oseen/fem';
import { cellMeasure, referenceCells, refineLocally, type Mesh } from '@oseen/geometry';
import { diagonalLength } from '@oseen/geometry/internal';
import { periodStage } from '../blood/signals.js';
import { CaseError } from '../case/case-error.js';
import { DEFAULT_BISECTIONS, type Adapt } from '../case/schema/adapt.js';
import { endOf } from '../case/schema/time.js';
import { stage } from '../graph/stage.js';
import { chosenMethod } from '../methods/table.js';
import { meshStage } from '../stages/mesh/mesh.js';
import { modelStage } from '../stages/solving/model.js';
import { scheduleStage } from '../stages/solving/schedule.js';
import type { Estimator, Grid } from './estimator.js';
import { estimatorName } from './rules.js';

/** Bisects the marked cells, and then their children. */
export function bisectMarked(mesh: Mesh, marked: Int32Array, bisections: number): Mesh {
  const { mesh: finer, parents } = refineLocally(mesh, marked);
  if (bisections <= 1) return finer;
  const chosen = new Set(marked);
  const children = parents.map((_, cell) => cell).filter((cell) => chosen.has(parents[cell]));
  return bisectMarked(finer, children, bisections - 1);
}

/** The default of `adapt.minSize`, as a share of the mesh's extent. */
const SMALLEST = 1e-9;

/** The part of an estimate that lies in cells which are too small to refine. */
export const IN_SMALLEST_CELLS = 'smallest cells';

/** Keeps the smallest cells from being marked. At a jump in the data their error never falls, and would draw all marks. */
function sparingSmallest(mesh: Mesh, estimate: Estimate, minSize?: number): Estimate {
  const size = minSize ?? SMALLEST * diagonalLength(mesh);
  const least = size ** mesh.dimension / (mesh.dimension === 2 ? 2 : 6);
  const { indicators, parts } = estimate;
  const markable = (estimate.markable ?? indicators).map((eta, cell) => (cellMeasure(mesh, cell) > least ? eta : 0));
  const spared = Math.sqrt(indicators.reduce((sum, eta, cell) => (markable[cell] > 0 ? sum : sum + eta * eta), 0));
  return { ...estimate, markable, parts: spared > 0 ? { ...parts, [IN_SMALLEST_CELLS]: spared } : parts };
}

/** A case's `adapt`, with its estimator completed by the defaults. */
export interface Plan extends Estimator {
  readonly name: string;
  readonly settings: Adapt;
  /** Of a pulsatile run. */
  readonly period?: number;
  /** Leaves out of the marking what cannot be refined. */
  restrict(estimate: Estimate): Estimate;
  readonly refine: NonNullable<Estimator['refine']>;
  readonly unknowns: NonNullable<Estimator['unknowns']>;
}

const estimatorStage = stage<Estimator & { name: string }>('error estimator', (context) => {
  const method = chosenMethod(context);
  const name = context.read((run) => estimatorName(method, run));
  return { ...(method.estimators ?? {})[name](context), name };
});

/** Only for a case with `adapt`. */
export const planStage = stage<Plan>('adaptation', ({ read, use }) => {
  const settings = read(({ adapt }) => adapt as Adapt);
  const [present, { spaces }] = [use(meshStage), use(modelStage)];
  const { shape } = present;
  if (!referenceCells[shape].isSimplex)
    throw CaseError.at(['adapt'], `A ${shape} cannot be refined locally. Use triangles or tetrahedra, or mesh.refine.`);
  const [estimator, transient] = [use(estimatorStage), read(({ time }) => Boolean(time))];
  const period = transient ? use(periodStage) : undefined;
  if (transient && !estimator.gather)
    throw CaseError.at(
      ['adapt', 'estimator'],
      `${estimator.name} is for steady flow. Choose residual, or remove "time".`,
    );
  if (transient && !(period && endOf(use(scheduleStage)) >= period))
    throw CaseError.at(['adapt'], 'A transient run adapts between cycles. Give time.period, and run a cycle or more.');
  const idle =
    estimator.refine && (settings.minSize ? 'minSize' : settings.bisections !== DEFAULT_BISECTIONS && 'bisections');
  if (idle)
    throw CaseError.at(['adapt', idle], 'This has no effect, since the method refines in its own way. Remove it.');
  return {
    refine: ({ mesh }, marked): Grid => ({ mesh: bisectMarked(mesh, marked, settings.bisections) }),
    unknowns: ({ mesh }) =>
      Object.values(spaces).reduce(
        (sum, { element, components }) => sum + functionSpace(mesh, element, components).size,
        0,
      ),
    ...estimator,
    restrict: (estimate) => (estimator.refine ? estimate : sparingSmallest(present, estimate, settings.minSize)),
    settings,
    period,
  };
});
