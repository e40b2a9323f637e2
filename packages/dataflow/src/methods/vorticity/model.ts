import type { Estimate } from '@oseen/estimators';
import { Parameter } from '@oseen/fem';
import { cellCount } from '@oseen/geometry';
import { formatPoint } from '@oseen/geometry/internal';
import { NoSteadyStateError, vorticityEstimate, vorticityFlow } from '@oseen/models';
import type { VorticityData, VorticityFlowOptions, VorticitySolution } from '@oseen/models';
import { reentrantCorners } from '@oseen/models/internal';
import { blaming } from '../../blood/blaming.js';
import { CaseError } from '../../case/case-error.js';
import { formulaExpression } from '../../case/formula-expression.js';
import type { Formula } from '../../case/formula.js';
import { stage, type StageContext } from '../../graph/stage.js';
import {
  boundariesStage,
  boundariesWith,
  isOpen,
  joinFacets,
  selectBoundaries,
} from '../../stages/boundaries/boundaries.js';
import { following } from '../../stages/following.js';
import { meshStage } from '../../stages/mesh/mesh.js';
import { checkSize } from '../../stages/mesh/size-limit.js';
import { optionsOf } from '../method.js';
import { pressureConditions, steadyForceStage, velocityConditions } from '../steady/data.js';
import { rememberingModel, type Remembering } from '../steady/model.js';

export interface VorticityCaseOptions {
  /** Of several, the one with the smallest estimate is taken. */
  readonly beta?: number | number[];
  readonly regularity: number;
  /** By the name of a slip boundary. */
  readonly vorticity?: Record<string, Formula>;
}

/** Times 1 / viscosity: the paper's value for slow flow. */
const DEFAULT_BETA = 0.2;

const slipBoundaries = (context: StageContext) =>
  boundariesWith(context, ({ type }) => type === 'slip' || type === 'symmetry');

const termsStage = stage('vorticity terms', (context) => {
  const { read, use, own, notify } = context;
  const mesh = use(meshStage);
  checkSize(cellCount(mesh), 2, 'P1-P0', 'the vorticity method');
  const options = {
    viscosity: following(context, ({ fluid }) => fluid.viscosity),
    density: read(({ equations }) => equations === 'stokes')
      ? undefined
      : following(context, ({ fluid }) => fluid.density),
    beta: new Parameter(0),
    pressureFacets: joinFacets(boundariesWith(context, isOpen)),
    vorticityFacets: joinFacets(slipBoundaries(context)),
  } satisfies VorticityFlowOptions;
  const [corner] = reentrantCorners(mesh, [...options.pressureFacets, ...options.vorticityFacets]);
  if (corner) {
    const message = `A pressure or slip boundary ends in the re-entrant corner at ${formatPoint(corner)}, where this method may miss the solution. Make that boundary a wall, or leave out discretization.method.`;
    notify({ level: 'warning', message });
  }
  return { options, flow: own(blaming(['mesh'], () => vorticityFlow(mesh, options))) };
});

function givenVorticities(context: StageContext): VorticityData['vorticities'] {
  const sliding = new Set(slipBoundaries(context).map(({ name }) => name));
  const given = context.read((run) => optionsOf<VorticityCaseOptions>(run).vorticity) ?? {};
  return Object.entries(given).flatMap(([key, formula]) => {
    const path = ['discretization', 'vorticity', key];
    return selectBoundaries(context.use(boundariesStage), key, path).map(({ name, facets }) => {
      if (!sliding.has(name))
        throw CaseError.at(path, `Only a slip boundary takes a vorticity, and "${name}" is none.`);
      return { facets, value: formulaExpression(formula, context.use(meshStage), new Parameter(0)) };
    });
  });
}

interface Solved {
  readonly beta: number;
  readonly solution: VorticitySolution;
  estimate(): Estimate;
}

/** A beta for which no solution is found drops out, unless all do. */
function bestOf(betas: readonly number[], solveWith: (beta: number) => Solved): Solved {
  const failures: unknown[] = [];
  const solved = betas.flatMap((beta) => {
    try {
      return [solveWith(beta)];
    } catch (error) {
      if (!(error instanceof NoSteadyStateError)) throw error;
      failures.push(error);
      return [];
    }
  });
  if (solved.length === 0) throw failures[0];
  return solved.reduce((best, next) => (next.estimate().total < best.estimate().total ? next : best));
}

export const vorticityStage = stage<Remembering<Solved>>('vorticity solve', (context) => {
  const { read, use } = context;
  const { options, flow } = use(termsStage);
  const { betas, regularity, tolerance } = read((run) => {
    const { beta = DEFAULT_BETA / run.fluid.viscosity, regularity } = optionsOf<VorticityCaseOptions>(run);
    return { betas: [beta].flat(), regularity, tolerance: run.solver.tolerance, fluid: run.fluid };
  });
  const data: VorticityData = {
    force: use(steadyForceStage),
    velocities: velocityConditions(context, flow.spaces.velocity),
    totalPressures: pressureConditions(context).map(({ facets, pressure }) => ({ facets, value: pressure })),
    vorticities: givenVorticities(context),
  };
  function solveWith(beta: number): Solved {
    options.beta.value = beta;
    const solution = flow.solve({ ...data, tolerance });
    let known: Estimate | undefined;
    const estimate = (): Estimate =>
      (known ??= vorticityEstimate(solution, data, { ...options, regularity, divergenceWeight: options.viscosity }));
    return { beta, solution, estimate };
  }
  return rememberingModel(
    { ...flow.spaces, totalPressure: flow.spaces.pressure },
    () => bestOf(betas, solveWith),
    ({ beta, solution: { velocity, pressure, totalPressure, iterations } }) => ({
      values: { velocity: velocity.values, pressure: pressure.values, totalPressure: totalPressure.values },
      iterations: 1 + iterations,
      notices: betas.length > 1 ? [{ level: 'info', message: `beta = ${beta} gives the smallest estimate.` }] : [],
    }),
    'Try a finer mesh or another beta, and check the units. The flow may be unsteady: leave out discretization.method, and add "time".',
  );
});
