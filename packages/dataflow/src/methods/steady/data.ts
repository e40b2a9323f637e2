import { expression, facetNodes, Field, normal, Parameter } from '@oseen/fem';
import type { Expression, FunctionSpace, Interpolable } from '@oseen/fem';
import { inletProfile } from '@oseen/hemodynamics';
import type { FlowData } from '@oseen/models';
import { blaming } from '../../blood/blaming.js';
import { inletsStage } from '../../blood/inlets.js';
import { signalOf } from '../../blood/signals.js';
import { CaseError } from '../../case/case-error.js';
import { formulaExpression } from '../../case/formula-expression.js';
import { stage, type StageContext } from '../../graph/stage.js';
import { actsAtStart, checkComponents } from '../../stages/equations/body-force.js';
import { boundariesWith, isOpen, joinFacets } from '../../stages/boundaries/boundaries.js';
import { finiteFormula } from '../../stages/finite-formula.js';
import { meshStage } from '../../stages/mesh/mesh.js';

/** The keys of the case that this file and the observers beside it read, for a method's scope. */
export const STEADY_FLOW_KEYS = ['fluid.density', 'fluid.viscosity', 'bodyForce', 'output.forces'];

/** `bodyForce`, per volume, or zero. */
export const steadyForceStage = stage<Expression>('steady body force', ({ read, use }) => {
  const mesh = use(meshStage);
  const formulas = read(({ bodyForce }) => bodyForce) ?? new Array<number>(mesh.dimension).fill(0);
  checkComponents(mesh, formulas, ['bodyForce']);
  formulas.forEach((formula, c) => formula !== 0 && actsAtStart(mesh, formula, ['bodyForce', c]));
  return expression(formulas.map((formula) => formulaExpression(formula, mesh, new Parameter(0))));
});

/**
 * The velocity on the boundaries of the types `velocity`, `inflow` and `wall`, in that order, so that a wall holds
 * where it meets a lid. An inflow's profile is a field of `carrier`, a space of Lagrange vectors, with its exact flux.
 */
export function velocityConditions(
  context: StageContext,
  carrier: FunctionSpace,
): { facets: Int32Array; value: Interpolable }[] {
  const { mesh } = carrier;
  const given = boundariesWith(context, (condition) => condition.type === 'velocity' && condition.value).map(
    ({ key, facets, selected }) => {
      const path = ['boundaries', key, 'value'];
      checkComponents(mesh, selected, path);
      const components = selected.map((formula, c) => finiteFormula(formula, [...path, c]));
      return { facets, value: (point: number[]) => components.map((component) => component(point, 0)) };
    },
  );
  const walls = joinFacets(boundariesWith(context, ({ type }) => type === 'wall'));
  const inlets = context.use(inletsStage);
  const inflows = boundariesWith(context, (condition) => condition.type === 'inflow' && condition.profile).map(
    ({ key, facets, selected: profile }, k) => {
      if (profile === 'womersley')
        throw CaseError.at(['boundaries', key, 'profile'], 'The flow is steady. Choose developed, parabolic or plug.');
      const value = new Field(carrier);
      const options = { space: carrier, facets, wallNodes: facetNodes(carrier, walls), profile };
      blaming(['boundaries', key], () => inletProfile(options))(inlets[k].flow)(0, value.values);
      return { facets, value };
    },
  );
  const atRest = { facets: walls, value: new Array<number>(mesh.dimension).fill(0) };
  return [...given, ...inflows, atRest].filter(({ facets }) => facets.length > 0);
}

/** The boundaries of the types `outflow` and `pressure`, where mu du/dn - p n = -pressure n. */
export const pressureConditions = (context: StageContext): { facets: Int32Array; pressure: number }[] =>
  boundariesWith(context, isOpen).map(({ key, facets }) => ({
    facets,
    pressure: signalOf(context, key, 'pressure').at(0),
  }));

/** All of the above, as a model takes it. */
export const flowData = (context: StageContext, carrier: FunctionSpace): FlowData => ({
  force: context.use(steadyForceStage),
  velocities: velocityConditions(context, carrier),
  tractions: pressureConditions(context).map(({ facets, pressure }) => ({
    facets,
    value: normal(carrier.mesh).times(-pressure),
  })),
});
