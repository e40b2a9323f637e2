import { facetNodes } from '@oseen/fem';
import { surfaceMeasures } from '@oseen/geometry';
import { HemodynamicsError, inflow } from '@oseen/hemodynamics';
import { givenPressure, noSlip, prescribedVelocity, type BoundaryData, type VelocityData } from '@oseen/models';
import { CaseError, type KeyPath } from '../case/case-error.js';
import { compileFormula, type Evaluator, type Formula } from '../case/formula.js';
import { stage, type StageContext } from '../graph/stage.js';
import { RunError } from '../run/run-error.js';
import { boundariesWith, isOpen, joinFacets } from './boundaries.js';
import { spacesStage } from './discretization.js';

/** A key's formula as a function, which stops the run rather than give a value that is not finite. */
export function finiteFormula(formula: Formula, path: KeyPath): Evaluator {
  const evaluate = compileFormula(formula);
  return (point, time) => {
    const value = evaluate(point, time);
    if (Number.isFinite(value)) return value;
    throw new RunError(time, `${path.join('.')} is ${value}.`, 'Make the formula finite for all times of the run.');
  };
}

export const wallsStage = stage('walls', (context) => {
  const { velocity } = context.use(spacesStage);
  const facets = joinFacets(boundariesWith(context, ({ type }) => type === 'wall'));
  return { facets, nodes: facetNodes(velocity, facets), noSlip: noSlip(velocity, facets) };
});

function givenVelocities(context: StageContext): VelocityData[] {
  const { velocity, mesh } = context.use(spacesStage);
  return boundariesWith(context, (condition) => condition.type === 'velocity' && condition.value).map(
    ({ key, facets, selected }) => {
      const path = ['boundaries', key, 'value'];
      if (selected.length !== mesh.dimension) {
        throw CaseError.at(
          path,
          `The mesh is ${mesh.dimension}D, so a velocity has ${mesh.dimension} components, not ${selected.length}.`,
        );
      }
      const components = selected.map((formula, c) => finiteFormula(formula, [...path, c]));
      return prescribedVelocity(velocity, facets, (point, time) =>
        components.map((component) => component(point, time)),
      );
    },
  );
}

function inflows(context: StageContext): VelocityData[] {
  const { velocity: space, mesh } = context.use(spacesStage);
  const wallNodes = context.use(wallsStage).nodes;
  return boundariesWith(context, (condition) => condition.type === 'inflow' && condition).map(
    ({ key, facets, selected }) => {
      const { flow, meanVelocity, profile } = selected;
      const given = finiteFormula(flow ?? meanVelocity ?? 0, [
        'boundaries',
        key,
        flow === undefined ? 'meanVelocity' : 'flow',
      ]);
      const factor = flow === undefined ? surfaceMeasures(mesh, facets).measure : 1;
      try {
        return inflow({ space, facets, wallNodes, profile, flow: (time) => factor * given([], time) });
      } catch (error) {
        throw error instanceof HemodynamicsError ? CaseError.at(['boundaries', key], error.message) : error;
      }
    },
  );
}

export const boundaryDataStage = stage<BoundaryData>('boundary values', (context) => {
  const outlets = boundariesWith(context, (condition) => isOpen(condition) && condition).map(
    ({ name, key, selected }) => {
      const pressure = finiteFormula(selected.pressure, ['boundaries', key, 'pressure']);
      return [name, givenPressure((time) => pressure([], time))] as const;
    },
  );
  // Walls come last, so that they hold where they meet a lid.
  return {
    velocities: [...givenVelocities(context), ...inflows(context), context.use(wallsStage).noSlip],
    outlets: Object.fromEntries(outlets),
  };
});
