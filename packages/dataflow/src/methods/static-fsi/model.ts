import {
  discontinuous,
  div,
  expression,
  Field,
  functionSpace,
  grad,
  interpolate,
  lagrange,
  normal,
  Parameter,
} from '@oseen/fem';
import type { Expression } from '@oseen/fem';
import { cellCount, type Mesh } from '@oseen/geometry';
import { fsiEstimate, type StaticFsiData, type StaticFsiSolution } from '@oseen/models';
import type { Estimator } from '../../adapt/estimator.js';
import { CaseError } from '../../case/case-error.js';
import { formulaExpression } from '../../case/formula-expression.js';
import type { Formula } from '../../case/formula.js';
import { stage, type StageContext } from '../../graph/stage.js';
import { checkComponents } from '../../stages/equations/body-force.js';
import { boundariesStage, boundariesWith, isOpen, selectBoundaries } from '../../stages/boundaries/boundaries.js';
import { meshStage } from '../../stages/mesh/mesh.js';
import { pressureConditions, steadyForceStage } from '../steady/data.js';
import { rememberingModel, type Remembering } from '../steady/model.js';
import { fsiOf, joined, partsStage, vesselStage } from './vessel.js';

const vectorOf = (formulas: readonly Formula[], mesh: Mesh): Expression =>
  expression(formulas.map((formula) => formulaExpression(formula, mesh, new Parameter(0))));

/** Each loaded boundary's pressure, plus its traction. */
function tractionsOf(context: StageContext): StaticFsiData['tractions'] {
  const [{ solid }, loaded] = [context.use(partsStage), boundariesWith(context, isOpen)];
  const values = pressureConditions(context).map(({ pressure }) => normal(solid.mesh).times(-pressure));
  for (const [key, formulas] of Object.entries(context.read((run) => fsiOf(run).tractions) ?? {})) {
    const path = ['discretization', 'tractions', key];
    checkComponents(solid.mesh, formulas, path);
    for (const { name } of selectBoundaries(context.use(boundariesStage), key, path)) {
      const k = loaded.findIndex((boundary) => boundary.name === name);
      if (k < 0)
        throw CaseError.at(
          path,
          `"${name}" is clamped. Give it the type pressure, with the pressure 0 if it has none.`,
        );
      values[k] = values[k].plus(vectorOf(formulas, solid.mesh));
    }
  }
  return loaded.map(({ facets }, k) => ({ facets: solid.facetsOf(facets), value: values[k] }));
}

const loadsStage = stage<StaticFsiData>('vessel loads', (context) => {
  const { solid, fluid } = context.use(partsStage);
  const none = new Array<number>(solid.mesh.dimension).fill(0);
  const {
    gravity = none,
    density = 0,
    liquid,
    force = none,
  } = context.read((run) => {
    const { gravity, solid, liquid } = fsiOf(run);
    return { gravity, density: solid.density, liquid, force: run.bodyForce };
  });
  context.use(steadyForceStage);
  checkComponents(solid.mesh, gravity, ['discretization', 'gravity']);
  const forceOn = (mesh: Mesh, rho: number): Expression => vectorOf(force, mesh).plus(gravity.map((g) => rho * g));
  return {
    solidForce: forceOn(solid.mesh, density),
    fluidForce: forceOn(fluid.mesh, liquid?.density ?? 0),
    tractions: tractionsOf(context),
    bulkModulus: liquid?.soundSpeed && liquid.density * liquid.soundSpeed ** 2,
  };
});

export const fsiStage = stage<Remembering<StaticFsiSolution>>('vessel solve', ({ use }) => {
  const [mesh, { solid, fluid }, vessel, data] = [use(meshStage), use(partsStage), use(vesselStage), use(loadsStage)];
  const { degree = 1, fluidDegree = 1 } = vessel.options;
  const displacement = functionSpace(mesh, discontinuous(Math.max(degree, fluidDegree - 1)), mesh.dimension);
  const pressure = functionSpace(mesh, discontinuous(fluidDegree));
  const model = rememberingModel(
    { displacement, pressure },
    () => vessel.solve(data),
    (solution) => ({
      values: {
        displacement: joined(displacement, [
          [solid, solution.displacement],
          [fluid, grad(solution.potential)],
        ]),
        pressure: joined(pressure, [[fluid, solution.pressure]]),
      },
      iterations: solution.changes.length,
    }),
    'Check that the liquid is one body, that a wall holds each piece of the solid, and that its stress grows with its strain.',
  );
  return { ...model, unknowns: vessel.unknowns };
});

export function fsiEstimator({ use }: StageContext): Estimator {
  const [{ solid, fluid }, vessel, data, model] = [use(partsStage), use(vesselStage), use(loadsStage), use(fsiStage)];
  const { degree = 1, fluidDegree = 1 } = vessel.options;
  return {
    estimate() {
      // A formula may hold functions that cannot be differentiated.
      const space = functionSpace(fluid.mesh, lagrange(fluidDegree + 1), fluid.mesh.dimension);
      const fluidForceDivergence = div(new Field(space, interpolate(space, data.fluidForce ?? [])));
      const estimate = fsiEstimate(vessel, data, model.latest(), { fluidForceDivergence });
      const indicators = new Float64Array(estimate.indicators.length);
      [...solid.parents, ...fluid.parents].forEach((cell, k) => (indicators[cell] = estimate.indicators[k]));
      return { ...estimate, indicators };
    },
    // Each part is taken to keep its share of the nodes, since the solid of a mesh is known only to its own stages.
    unknowns({ mesh }) {
      const share = cellCount(solid.mesh) / (cellCount(solid.mesh) + cellCount(fluid.mesh));
      const [ofSolid, ofLiquid] = [degree, fluidDegree].map((k) => functionSpace(mesh, lagrange(k)).size);
      return Math.round(share * mesh.dimension * ofSolid + 2 * (1 - share) * ofLiquid);
    },
  };
}
