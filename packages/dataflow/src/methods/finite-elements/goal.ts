import { Parameter } from '@oseen/fem';
import { FactorizationError, SolveError } from '@oseen/linalg';
import { goalEstimate, Jacobian, type Goal, type SteadyData } from '@oseen/models';
import { flowElements, nameOf } from '@oseen/models/internal';
import type { Estimator } from '../../adapt/estimator.js';
import { CaseError } from '../../case/case-error.js';
import type { Condition } from '../../case/schema/boundaries.js';
import type { Case } from '../../case/schema/case.js';
import { withDefaultMethod } from '../../case/schema/elements.js';
import { StageGraph } from '../../graph/stage-graph.js';
import { replace, stage, type StageContext } from '../../graph/stage.js';
import { RunError } from '../../run/run-error.js';
import {
  boundariesStage,
  boundariesWith,
  givesVelocity,
  joinFacets,
  selectBoundaries,
} from '../../stages/boundaries/boundaries.js';
import { boundaryDataStage } from '../../stages/boundaries/boundary-data.js';
import { hostStage } from '../../stages/host.js';
import { meshStage } from '../../stages/mesh/mesh.js';
import { systemStage } from '../../stages/equations/system.js';
import { isBuoyant } from '../../transport/properties.js';
import { scalarDataStages, scalarSystemStages } from '../../transport/scalars.js';
import { buoyancyStage } from '../../transport/variables.js';

function goalOf(context: StageContext): Goal {
  const { force, component = 'x', pressureDrop, heat = '' } = context.read(({ adapt }) => adapt?.goal) ?? {};
  const at = (key: string, message: string): CaseError => CaseError.at(['adapt', 'goal', key], message);
  const facetsOf = (key: string, name: string, fits: (given: Condition) => boolean, needs = ''): Int32Array => {
    const chosen = selectBoundaries(context.use(boundariesStage), name, ['adapt', 'goal', key]);
    const fitting = new Set(boundariesWith(context, fits).map((boundary) => boundary.name));
    const unfit = chosen.find((boundary) => !fitting.has(boundary.name));
    if (unfit) throw at(key, `"${unfit.name}" has no given ${needs}. Choose a boundary that has one.`);
    return joinFacets(chosen);
  };
  if (pressureDrop) {
    const [from, to] = pressureDrop.map((name) => facetsOf('pressureDrop', name, () => true));
    if (from.join() === to.join()) throw at('pressureDrop', 'These are the same boundary. Name two.');
    return { pressureDrop: [from, to] };
  }
  if (force === undefined)
    return { heat: facetsOf('heat', heat, (given) => given.temperature !== undefined, 'temperature') };
  const axes = [...'xyz'.slice(0, context.use(meshStage).dimension)];
  if (!axes.includes(component)) throw at('component', 'The mesh is 2D. Choose x or y.');
  return {
    force: facetsOf('force', force, givesVelocity, 'velocity'),
    direction: axes.map((axis) => Number(axis === component)),
  };
}

const needsHeat = (run: Case): boolean => isBuoyant(run) || run.adapt?.goal?.heat !== undefined;

/** A temperature that does not move the fluid still joins its equations, since its error depends on the flow's. */
const linearizedStage = stage<{ jacobian: Jacobian; data: SteadyData }>('dual problem', ({ read, use, own }) => {
  const [flow, data] = [use(systemStage), use(boundaryDataStage)];
  if (!read(needsHeat)) return { jacobian: own(new Jacobian(flow)), data };
  const equations = use(scalarSystemStages.temperature);
  const buoyancy = use(buoyancyStage) ?? { temperature: equations.variables, lift: [], reference: new Parameter(0) };
  return {
    jacobian: own(new Jacobian(flow, { equations, buoyancy })),
    data: { ...data, temperature: use(scalarDataStages.temperature) },
  };
});

/** The dual problem is the case itself with Taylor-Hood elements one degree higher, in stages of its own. */
export function goalEstimator(context: StageContext): Estimator {
  const { read, use } = context;
  const [run, mesh, host, flow, goal] = [
    read((all) => all),
    use(meshStage),
    use(hostStage),
    use(systemStage),
    goalOf(context),
  ];
  const { velocity, velocityKind, continuousPressure, pressure } = flowElements(flow.variables.elements);
  const k = velocity.degree;
  if (velocityKind !== 'Lagrange' || !continuousPressure || k > 2 || pressure.degree > k)
    throw CaseError.at(['adapt', 'goal'], 'This needs the elements P2-P1, P1-P1 or P2-P2. Choose one of those.');
  const stabilization = nameOf(run.discretization.stabilization ?? 'none') === 'none' ? 'none' : 'supg';
  const richer = { ...run, discretization: { ...withDefaultMethod({ elements: `P${k + 1}-P${k}`, stabilization }) } };
  const heat = needsHeat(run) ? [use(scalarSystemStages.temperature)] : [];
  return {
    estimate({ levels: [{ values }] }) {
      const fields = [values.velocity, values.pressure, ...heat.map(() => values.temperature)];
      using graph = new StageGraph<Case>([replace(meshStage, () => mesh), replace(hostStage, () => host)]);
      try {
        const { jacobian, data } = graph.update(richer, linearizedStage).value;
        return goalEstimate(goal, { equations: [flow, ...heat], values: fields }, jacobian, data);
      } catch (error) {
        if (![SolveError, FactorizationError, RangeError, CaseError].some((kind) => error instanceof kind)) throw error;
        const remedy =
          'The goal estimator needs this problem: lower adapt.maxUnknowns, or choose the estimator residual.';
        throw new RunError(0, (error as Error).message, remedy, { cause: error });
      }
    },
  };
}
