import { boundaryValues, Field, functionSpace, lagrange, Parameter, valueIn, expression } from '@oseen/fem';
import { cellCount, pointLocator, type Mesh } from '@oseen/geometry';
import { mhmEstimate, mhmOseen, refineFaces, uniformDivision } from '@oseen/models';
import type { MhmData, MhmDivision, MhmEstimate, MhmOseen, MhmSolution } from '@oseen/models';
import { checkEnclosedFlux } from '@oseen/models/internal';
import { gridDetailStage, type Estimator, type Grid } from '../../adapt/estimator.js';
import { blaming } from '../../blood/blaming.js';
import { formulaExpression } from '../../case/formula-expression.js';
import type { Formula } from '../../case/formula.js';
import type { Case } from '../../case/schema/case.js';
import { stage, type StageContext } from '../../graph/stage.js';
import { boundariesWith, isOpen, joinFacets } from '../../stages/boundaries/boundaries.js';
import { meshStage } from '../../stages/mesh/mesh.js';
import { checkSize } from '../../stages/mesh/size-limit.js';
import { explained } from '../../stages/solving/transient.js';
import { optionsOf } from '../method.js';
import { pressureConditions, steadyForceStage, velocityConditions } from '../steady/data.js';
import { rememberingModel, type Remembering } from '../steady/model.js';

export interface MultiscaleOptions {
  readonly wind?: Formula[];
  readonly degree: number;
  readonly faceDegree: number;
  /** How often each cell is split, and each face halved, at the start. */
  readonly depth: number;
  readonly halvings: number;
  readonly maxDepth?: number;
  readonly dataPieces: number;
}

const multiscale = (run: Case): MultiscaleOptions => optionsOf(run);

const onAnyMesh = (formulas: readonly Formula[]) => (mesh: Mesh) =>
  expression(formulas.map((formula) => formulaExpression(formula, mesh, new Parameter(0))));

/** It keeps the local solutions from level to level, and across changes of the data. */
const localsStage = stage<MhmOseen>('local problems', (context) => {
  const { density, wind, ...options } = context.read((run) => {
    const { wind, degree, faceDegree, dataPieces } = multiscale(run);
    const { density, viscosity, darcy: reaction } = run.fluid;
    return { density, viscosity, reaction, wind, degree, faceDegree, dataPieces };
  });
  const [mesh, open] = [context.use(meshStage), joinFacets(boundariesWith(context, isOpen))];
  const momentum = wind && ((fine: Mesh) => onAnyMesh(wind)(fine).times(density));
  return context.own(blaming(['discretization'], () => mhmOseen(mesh, { ...options, open, wind: momentum })));
});

const dataStage = stage<MhmData>('multiscale data', (context) => {
  const [mesh, force] = [context.use(meshStage), context.read(({ bodyForce }) => bodyForce)];
  context.use(steadyForceStage);
  const carrier = functionSpace(mesh, lagrange(2), 2);
  const [conditions, pressures] = [velocityConditions(context, carrier), pressureConditions(context)];
  try {
    if (pressures.length === 0) checkEnclosedFlux(mesh, new Field(carrier, boundaryValues(carrier, conditions)));
  } catch (error) {
    throw explained(error, 0);
  }
  const byFacet = new Map(
    conditions.flatMap(({ facets, value }) => Array.from(facets, (facet) => [facet, value] as const)),
  );
  const velocity: MhmData['velocity'] = (point, facet) => {
    const value = byFacet.get(facet);
    if (typeof value === 'function') return value(point) as number[];
    return value instanceof Field ? valueIn(value, pointLocator(mesh).nearest(point)) : [0, 0];
  };
  return { force: force && onAnyMesh(force), velocity, pressures };
});

function divisionOf({ read }: StageContext): (grid: Grid) => MhmDivision {
  const [depth, halvings] = read((run) => [multiscale(run).depth, multiscale(run).halvings]);
  return ({ mesh, detail }) => (detail as MhmDivision | undefined) ?? uniformDivision(mesh, depth, halvings);
}

export const mhmStage = stage<Remembering<MhmSolution>>('multiscale solve', (context) => {
  const { use, read } = context;
  const [mesh, locals, data, detail] = [use(meshStage), use(localsStage), use(dataStage), use(gridDetailStage)];
  const [depth, halvings] = read((run) => [multiscale(run).depth, multiscale(run).halvings]);
  const refuseIfHuge = (subcells: number): void => checkSize(subcells, 2, 'P3-P3', 'the submeshes of MHM');
  refuseIfHuge(cellCount(mesh) * 4 ** Math.max(depth, halvings));
  const layout = locals.layout(divisionOf(context)({ mesh, detail }));
  refuseIfHuge(layout.submeshes.parents.length);
  const model = rememberingModel(
    layout.spaces,
    () => locals.solve(data, layout),
    (solution) => ({ values: { velocity: solution.velocity.values, pressure: solution.pressure.values } }),
    'Check that all formulas are finite, and that the wind vanishes on no whole cell, or give fluid.darcy.',
  );
  return { ...model, unknowns: layout.unknowns, subdivision: layout.submeshes };
});

export function mhmEstimator(context: StageContext): Estimator {
  const [model, locals, division] = [context.use(mhmStage), context.use(localsStage), divisionOf(context)];
  const deepest = context.read((run) => multiscale(run).maxDepth);
  let estimate: MhmEstimate;
  return {
    subdivision: model.subdivision,
    estimate: () => (estimate = mhmEstimate(model.latest())),
    refine(grid, marked) {
      const { layout } = model.latest();
      const finer = refineFaces(layout, estimate, marked, deepest);
      return finer === layout.division ? grid : { mesh: grid.mesh, detail: { ...finer } };
    },
    unknowns: (grid) => locals.unknowns(division(grid)),
  };
}
