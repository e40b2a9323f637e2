import { residualEstimate, type Estimate, type Residual } from '@oseen/estimators';
import { cellBoundaries, cellDiameter, div, expression, facetDiameter, jump, l2Norm, pow } from '@oseen/fem';
import type { Expression, Operand } from '@oseen/fem';
import { topology } from '@oseen/geometry';
import { turned, type VorticityData, type VorticityFlowOptions, type VorticitySolution } from './vorticity-flow.js';

/** The options that the flow was solved with, and those of its estimator. */
export interface VorticityEstimateOptions extends VorticityFlowOptions {
  /** s, above 1/2 and at most 1, the default: the regularity of the velocity. */
  readonly regularity?: number;
  /** The factor on div u, 1 in the paper. The viscosity gives all parts one unit. */
  readonly divergenceWeight?: Operand;
}

/** Theorem 4.5, for the vorticity and the pressure in L2 and the velocity in L4. */
export function vorticityEstimate(
  solution: VorticitySolution,
  data: VorticityData,
  options: VorticityEstimateOptions,
): Estimate {
  const { velocity: u, totalPressure: p, vorticity: w } = solution;
  const { viscosity, density = 0, regularity: s = 1, divergenceWeight = 1 } = options;
  const { mesh } = u.space;
  const h = cellDiameter(mesh);
  const weight = pow(h, 2 * s - 2).times(facetDiameter(mesh));
  const inside = cellBoundaries(mesh).filter((facet) => topology(mesh).neighbors[facet] >= 0);

  const edges = (
    name: string,
    field: Expression,
    factor: Operand,
    all?: Int32Array,
    given: VorticityData['vorticities'] = [],
  ): Residual[] => {
    const named = new Set(given.flatMap(({ facets }) => [...facets]));
    const boundary = [...given, { value: 0, facets: (all ?? new Int32Array(0)).filter((facet) => !named.has(facet)) }];
    return [
      { value: jump(field), facets: inside },
      ...boundary.map(({ value, facets }) => ({ value: field.minus(value), facets })),
    ].map(({ value, facets }) => ({ name, value: value.times(factor), weight, facets, oneSided: true }));
  };
  const estimate = residualEstimate(mesh, [
    { name: 'divergence', value: div(u).times(divergenceWeight) },
    {
      name: 'momentum',
      value: expression(data.force ?? [0, 0]).minus(turned(u).times(w.times(density))),
      weight: pow(h, 2 * s),
    },
    ...edges('vorticity jumps', w, viscosity, options.vorticityFacets, data.vorticities),
    ...edges('pressure jumps', p, 1, options.pressureFacets, data.totalPressures),
  ]);
  return { ...estimate, scale: l2Norm(mesh, [w.times(viscosity), p]) };
}
