import { estimateFrom, ResidualEstimator, type Estimate, type Residual } from '@oseen/estimators';
import {
  cellDiameter,
  cellVolume,
  discontinuous,
  div,
  dot,
  expression,
  facetDiameter,
  Field,
  functionSpace,
} from '@oseen/fem';
import { grad, interiorFacets, interpolate, jump, l2Norm, laplacian, normal, pow, valueIn } from '@oseen/fem';
import type { Expression, Operand } from '@oseen/fem';
import type { Mesh } from '@oseen/geometry';
import { facetsBesides } from '../flow/steady-data.js';
import { isLinear, stressOf } from './materials.js';
import type { StaticFsi, StaticFsiData, StaticFsiSolution } from './static-fsi.js';

/** The options of `fsiEstimate`. */
export interface FsiEstimateOptions {
  /** h_K in the cells' terms: the `diameter`, as in the paper's text, or the root of the `measure`, which gives its table. */
  readonly size?: 'diameter' | 'measure';
  /** For a force that cannot be differentiated. */
  readonly fluidForceDivergence?: Operand;
}

const inner = (a: readonly number[], b: readonly number[]): number => a.reduce((sum, x, c) => sum + x * b[c], 0);

/** An expression that is a polynomial of a degree in each cell, as a field with an entry for each of its own. */
function sampled(mesh: Mesh, entries: Expression[], degree: number): Field {
  const space = functionSpace(mesh, discontinuous(degree), entries.length);
  return new Field(space, interpolate(space, entries));
}

/**
 * (4.5), with the sign of the potential's residual on the interface corrected. The indicators are those of the solid's
 * cells and then the fluid's. The three parts differ in their units.
 */
export function fsiEstimate(
  model: StaticFsi,
  data: StaticFsiData,
  solution: StaticFsiSolution,
  options: FsiEstimateOptions = {},
): Estimate {
  const { solid, fluid, clamped, material, degree = 1, fluidDegree = 1 } = model.options;
  const { displacement: u, pressure: p, potential: phi } = solution;
  const axes = [...Array(solid.mesh.dimension).keys()];
  const [fS, fF] = [data.solidForce, data.fluidForce].map((force) => expression(force ?? axes.map(() => 0)));
  const { tractions = [], bulkModulus = Infinity } = data;
  const stress = stressOf(material, u);

  /** h_K^2 |R|^2 in the cells, and h_e |J|^2 for the jump of a flux and for its miss on the boundary. */
  function squares(
    mesh: Mesh,
    R: Expression,
    flux: Expression,
    boundary: readonly { facets: Int32Array; value?: Operand }[],
  ): Float64Array {
    const [n, weight, name] = [normal(mesh), facetDiameter(mesh), 'all'];
    const residuals: Residual[] = [
      {
        name,
        value: R,
        weight: options.size === 'measure' ? pow(cellVolume(mesh), 2 / mesh.dimension) : pow(cellDiameter(mesh), 2),
      },
      { name, value: dot(jump(flux), n), weight, facets: interiorFacets(mesh) },
      ...boundary.map(({ facets, value }) => ({
        name,
        value: value === undefined ? dot(flux, n) : dot(flux, n).minus(value),
        weight,
        facets,
      })),
    ];
    using estimator = new ResidualEstimator(mesh, residuals);
    return estimator.squares()[name];
  }
  const free = facetsBesides(solid.mesh, solid.facets, clamped, ...tractions.map(({ facets }) => facets));
  const source = options.fluidForceDivergence ?? (fF.mesh ? div(fF) : 0);
  const ofSolid = squares(solid.mesh, fS.plus(div(stress)), stress, [...tractions, { facets: free }]);
  const ofPressure = squares(fluid.mesh, laplacian(p).minus(source), fF.minus(grad(p)), [
    { facets: facetsBesides(fluid.mesh) },
  ]);
  const ofPotential = squares(fluid.mesh, laplacian(phi).plus(p.over(bulkModulus)), grad(phi), [
    { facets: facetsBesides(fluid.mesh, fluid.facets) },
  ]);

  const rows = axes.map((i) =>
    sampled(
      solid.mesh,
      axes.map((j) => stress.at(i).at(j)),
      isLinear(material) ? degree - 1 : 2 * (degree - 1),
    ),
  );
  const slope = sampled(
    fluid.mesh,
    axes.map((i) => grad(phi).at(i)),
    fluidDegree - 1,
  );
  for (const { solid: inSolid, fluid: inFluid, weight, normal: n } of model.interfacePoints) {
    const [pressure] = valueIn(p, inFluid);
    const imbalance = rows.map((row, i) => inner(valueIn(row, inSolid), n) + pressure * n[i]);
    const gap = inner(valueIn(u, inSolid), n) - inner(valueIn(slope, inFluid), n);
    ofSolid[inSolid.cell] += inSolid.facetDiameter * weight * inner(imbalance, imbalance);
    ofPotential[inFluid.cell] += inFluid.facetDiameter * weight * gap ** 2;
  }

  const placed = (values: Float64Array, offset: number): Float64Array => {
    const all = new Float64Array(ofSolid.length + ofPressure.length);
    all.set(values, offset);
    return all;
  };
  return {
    ...estimateFrom({
      displacement: placed(ofSolid, 0),
      pressure: placed(ofPressure, ofSolid.length),
      potential: placed(ofPotential, ofSolid.length),
    }),
    scale: Math.hypot(l2Norm(solid.mesh, stress), l2Norm(fluid.mesh, [grad(p), grad(phi)])),
  };
}
