import { estimateFrom, ResidualEstimator, type Estimate } from '@oseen/estimators';
import { Field, Integral, integrate, Parameter } from '@oseen/fem';
import { topology } from '@oseen/geometry';
import { sparseDot } from '@oseen/linalg';
import { computedFlow, edgeResidualEstimate, flowErrorMeasure } from '@oseen/models';
import { hierarchicalEstimate, scalarErrorMeasure } from '@oseen/models';
import type { ComputedFlow, ErrorMeasure, FlowSetting } from '@oseen/models';
import { differentiate, flowElements, nameOf, stabilizationNumbers } from '@oseen/models/internal';
import type { Estimator, Estimators } from '../../adapt/estimator.js';
import { CaseError } from '../../case/case-error.js';
import type { ScalarName } from '../../case/schema/transport.js';
import { stage, type StageContext } from '../../graph/stage.js';
import { cycleMean } from '../../observers/cycle-mean.js';
import type { RunState } from '../../run/model.js';
import { boundariesWith, isOpen } from '../../stages/boundaries/boundaries.js';
import { enclosureStage } from '../../stages/equations/discretization.js';
import { following } from '../../stages/following.js';
import { systemStage } from '../../stages/equations/system.js';
import { physicsStage } from '../../stages/equations/terms.js';
import { boundariesFixing, scalarsOf } from '../../transport/scalars.js';
import { exchangeStages, scalarSourceStages } from '../../transport/terms.js';
import { scalarSpaceStages } from '../../transport/variables.js';
import { goalEstimator } from './goal.js';

/** Sets a field to its values in a state, and its time derivative to the one that the step used. */
function load(state: RunState, name: string, field: Field, rate: { alpha: Parameter; history: Field }): void {
  const [{ time, values }, ...levels] = state.levels;
  field.values = values[name];
  rate.alpha.value = levels.length > 0 ? differentiate({ levels }, name, time, rate.history.values) : 0;
}

const computedFlowStage = stage<{ flow: ComputedFlow; setting: FlowSetting; read(state: RunState): void }>(
  'computed flow',
  (context) => {
    const { use } = context;
    const { variables, ports, outlets } = use(systemStage);
    const flow = computedFlow(variables);
    const open = boundariesWith(context, isOpen).map(({ name, key, facets }) => ({
      facets,
      port: ports[outlets.indexOf(name)],
      pressure: new Parameter(0),
      backflow: following(context, ({ boundaries: { [key]: given } }) => (isOpen(given) ? given.backflow : 0)),
    }));
    return {
      flow,
      setting: { ...use(physicsStage), open, slip: use(enclosureStage).slip },
      read(state) {
        load(state, 'velocity', flow.u, flow);
        flow.p.values = state.levels[0].values.pressure;
        for (const { port, pressure } of open)
          pressure.value = port.pressure + port.resistance * sparseDot(port.functional, flow.u.values);
      },
    };
  },
);

function scalarMeasure(context: StageContext, name: ScalarName, flow: ComputedFlow) {
  const { use } = context;
  const variables = use(scalarSpaceStages[name]);
  const { space } = variables;
  const scalar = { ...variables, flow, field: new Field(space), alpha: new Parameter(0), history: new Field(space) };
  const exchanges = [...use(exchangeStages[name]).values()];
  const taken = new Set([...exchanges, ...boundariesFixing(context, name)].flatMap(({ facets }) => [...facets]));
  const closed = { facets: topology(space.mesh).exteriorFacets.filter((facet) => !taken.has(facet)) };
  return {
    name,
    measure: scalarErrorMeasure(scalar, { source: use(scalarSourceStages[name]), exchanges: [...exchanges, closed] }),
    read: (state: RunState) => load(state, name, scalar.field, scalar),
  };
}

/** A field's squared norm, and for each term its squares in all cells. */
type Sample = { readonly energy: number; readonly squares: Readonly<Record<string, Float64Array>> };

/** Each field counts by its error over its own norm. */
const relativeEstimate = (samples: readonly Sample[]): Estimate =>
  estimateFrom(
    Object.fromEntries(
      samples.flatMap(({ energy, squares }) =>
        Object.entries(squares).map(([name, values]) => [name, values.map((square) => square && square / energy)]),
      ),
    ),
  );

function residualEstimator(context: StageContext): Estimator {
  const { flow, setting, read } = context.use(computedFlowStage);
  const fields: { name: string; measure: ErrorMeasure; read(state: RunState): void }[] = [
    { name: 'velocity', measure: flowErrorMeasure(flow, setting), read },
    ...scalarsOf(context).map((name) => scalarMeasure(context, name, flow)),
  ];
  const samplers = fields.map(({ measure, read }) => {
    const estimator = context.own(new ResidualEstimator(flow.mesh, measure.residuals));
    const energy = context.own(new Integral(flow.mesh, measure.energy, { degree: 2 * flow.velocity.element.degree }));
    return (state: RunState): Sample => {
      read(state);
      return { energy: energy.total()[0], squares: estimator.squares() };
    };
  });
  return {
    estimate: (state) => relativeEstimate(samplers.map((sample) => sample(state))),
    gather(state, period) {
      const memory: Record<string, Float64Array> = {};
      const averaged = (name: string, values: Float64Array): (() => Float64Array) => {
        const cycle = cycleMean(`error of ${name}`, values, state, period);
        Object.assign(memory, cycle.memory);
        return cycle.mean;
      };
      const means = samplers.map((sample, k) => {
        const { energy, squares } = sample(state);
        const norm = averaged(`${fields[k].name}'s norm`, Float64Array.of(energy));
        const terms = Object.entries(squares).map(([name, values]) => [name, averaged(name, values)] as const);
        return (): Sample => ({
          energy: norm()[0],
          squares: Object.fromEntries(terms.map(([name, mean]) => [name, mean()])),
        });
      });
      return { memory, estimate: () => relativeEstimate(means.map((mean) => mean())) };
    },
  };
}

/** An estimator of the flow alone. `lack` says what it needs of the case and does not get. */
function ofFlow(
  context: StageContext,
  lack: string | false,
  estimate: (flow: ComputedFlow, setting: FlowSetting) => Estimate,
): Estimator {
  const { flow, setting, read } = context.use(computedFlowStage);
  const needs = lack || (setting.rheology && 'a Newtonian fluid');
  if (needs)
    throw CaseError.at(['adapt', 'estimator'], `This estimator needs ${needs}. Give that, or choose residual.`);
  return {
    estimate(state) {
      read(state);
      return { ...estimate(flow, setting), scale: Math.sqrt(integrate(flow.mesh, flowErrorMeasure(flow).energy)) };
    },
  };
}

export const finiteElementEstimators: Estimators = {
  residual: residualEstimator,
  goal: goalEstimator,
  'edge-residual'(context) {
    const choice = context.read(({ discretization }) => discretization.stabilization ?? 'none');
    const lack = nameOf(choice) !== 'edge-residual' && 'the stabilization edge-residual, whose residuals it takes';
    return ofFlow(context, lack, (flow, setting) =>
      edgeResidualEstimate(flow, { ...setting, ...stabilizationNumbers(choice) }),
    );
  },
  hierarchical(context) {
    const { velocity, velocityKind } = flowElements(context.use(systemStage).variables.elements);
    const lack = (velocityKind !== 'Lagrange' || velocity.degree > 1) && 'a P1 velocity, as in the elements P1-P1';
    return ofFlow(context, lack, hierarchicalEstimate);
  },
};
