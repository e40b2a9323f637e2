import { assembleVector, given, Parameter, term } from '@oseen/fem';
import { circleCurve, fictitiousDomain, polygonCurve, tracedCurve, type ClosedCurve } from '@oseen/models';
import { blaming } from '../../blood/blaming.js';
import { CaseError } from '../../case/case-error.js';
import { formulaExpression } from '../../case/formula-expression.js';
import { compileFormula, type Formula } from '../../case/formula.js';
import type { Case } from '../../case/schema/case.js';
import { stage } from '../../graph/stage.js';
import type { Model, Observer } from '../../run/model.js';
import { actsAtStart } from '../../stages/equations/body-force.js';
import { boundariesStage, boundariesWith, joinFacets } from '../../stages/boundaries/boundaries.js';
import { finiteFormula } from '../../stages/finite-formula.js';
import { meshStage } from '../../stages/mesh/mesh.js';
import { optionsOf } from '../method.js';
import { oneStepModel } from '../steady/model.js';

interface Outline {
  readonly circle?: { readonly center: number[]; readonly radius: number };
  readonly polygon?: number[][];
  /** x and y, as t goes from 0 to 1. */
  readonly curve?: Formula[];
  readonly segments?: number;
}

export interface InclusionOptions {
  readonly inclusions: Readonly<Record<string, Outline & { readonly temperature: Formula }>>;
  readonly strength: number;
}

const PATH = ['discretization', 'inclusions'];
const inclusionsOf = (run: Case) => Object.entries(optionsOf<InclusionOptions>(run).inclusions);

function curveOf({ circle, polygon, curve = [] }: Outline): ClosedCurve {
  if (circle) return circleCurve(circle.center, circle.radius);
  const coordinates = curve.map((formula) => compileFormula(formula));
  return polygon ? polygonCurve(polygon) : tracedCurve((t) => coordinates.map((coordinate) => coordinate([], t)));
}

const couplingStage = stage('inclusions', (context) => {
  const { read, use, own, notify } = context;
  const outlines = read((run) => inclusionsOf(run).map(([name, outline]) => ({ name, ...outline, temperature: 0 })));
  const inclusions = outlines.map(({ name, segments, ...outline }) => {
    if (use(boundariesStage).some((boundary) => boundary.name === name))
      throw CaseError.at([...PATH, name], 'A boundary of the mesh has this name. Choose another.');
    return { name, segments, curve: blaming([...PATH, name], () => curveOf(outline)) };
  });
  const [mesh, held] = [use(meshStage), boundariesWith(context, ({ temperature }) => temperature !== undefined)];
  const model = own(blaming(PATH, () => fictitiousDomain(mesh, { inclusions, fixed: joinFacets(held) })));
  for (const message of model.warnings) notify({ level: 'warning', message });
  return { model, inclusions, held };
});

/** Steady conduction, -diffusivity Lap T = source. The source ends at the inclusions. */
export const conductionStage = stage<Model>('conduction', (context) => {
  const { read, use } = context;
  const { model, inclusions } = use(couplingStage);
  const { mesh } = model.space;
  const atStart = (formula: Formula, path: string[]) => {
    const evaluate = finiteFormula(formula, path);
    return (point: readonly number[]): number => evaluate(point, 0);
  };
  const values = read((run) => inclusionsOf(run).map(([name, { temperature }]) => ({ name, temperature }))).map(
    ({ name, temperature }) => atStart(temperature, [...PATH, name, 'temperature']),
  );
  const boundaries = boundariesWith(context, ({ temperature }) => temperature).map(({ key, facets, selected }) => ({
    facets,
    value: atStart(selected, ['boundaries', key, 'temperature']),
  }));
  const { diffusivity = 1, source: formula = 0 } = read(({ heat }) => heat) ?? {};
  const outside = given((point) => Number(!inclusions.some(({ curve }) => curve.contains(point))));
  actsAtStart(mesh, formula, ['heat', 'source']);
  const source = formulaExpression(formula, mesh, new Parameter(0)).times(outside).over(diffusivity);
  const strength = read((run) => optionsOf<InclusionOptions>(run).strength);
  return oneStepModel({ temperature: model.space }, () => {
    const { solution, multipliers, reactions } = model.solve({ source, boundaries, values, strength });
    return { values: { temperature: solution.values, multipliers, reactions } };
  });
});

/** The integral of -diffusivity dT/dn over each boundary with a temperature, and into each inclusion. */
export const heatFlowsStage = stage<Observer>('heat flows', ({ read, use }) => {
  const [{ model, inclusions, held }, diffusivity] = [use(couplingStage), read(({ heat }) => heat?.diffusivity ?? 1)];
  // Boundaries that meet at a node share its reaction by their lengths there.
  const lengths = (facets: Int32Array): Float64Array =>
    assembleVector(model.space, (v) => [term('length', v, { facets })]);
  const all = lengths(joinFacets(held));
  const shares = held.map(({ facets }) => lengths(facets).map((length, i) => length && length / all[i]));
  return ({ levels: [{ values }] }) => {
    const flows = new Map(
      held.map(({ name }, k) => [name, shares[k].reduce((sum, share, i) => sum + share * values.reactions[i], 0)]),
    );
    model.segments.forEach(({ inclusion, length }, e) => {
      const { name } = inclusions[inclusion];
      flows.set(name, (flows.get(name) ?? 0) - length * values.multipliers[e]);
    });
    return { quantities: Object.fromEntries([...flows].map(([name, flow]) => [`heat:${name}`, diffusivity * flow])) };
  };
});
