import { discontinuous, functionSpace, interpolate, type Expression, type FunctionSpace } from '@oseen/fem';
import { cellCount } from '@oseen/geometry';
import { splitVessel, staticFsi, type Material, type StaticFsi, type VesselPart } from '@oseen/models';
import { blaming } from '../../blood/blaming.js';
import { CaseError } from '../../case/case-error.js';
import { formulaExpression } from '../../case/formula-expression.js';
import type { Case } from '../../case/schema/case.js';
import { stage, type StageContext } from '../../graph/stage.js';
import { boundariesWith, isOpen, joinFacets } from '../../stages/boundaries/boundaries.js';
import { following } from '../../stages/following.js';
import { meshStage } from '../../stages/mesh/mesh.js';
import { cellsOfRegion, cellsWhere } from '../../stages/mesh/regions.js';
import { checkSize } from '../../stages/mesh/size-limit.js';
import { optionsOf } from '../method.js';
import type { FsiOptions } from '../../case/schema/static-fsi.js';

export const fsiOf = (run: Case): FsiOptions => optionsOf(run);

const PATH = ['discretization', 'solid'];

export const partsStage = stage('solid and liquid', ({ read, use }) => {
  const [mesh, { region, where }] = [
    use(meshStage),
    read((run) => ({ region: fsiOf(run).solid.region, where: fsiOf(run).solid.where })),
  ];
  const cells = new Set(
    where === undefined
      ? cellsOfRegion(mesh, String(region), [...PATH, 'region'])
      : cellsWhere(mesh, where, [...PATH, 'where']),
  );
  return blaming(PATH, () => splitVessel(mesh, (cell) => cells.has(cell)));
});

function materialOf(context: StageContext): Material {
  const shear = context.read((run) => fsiOf(run).solid.shearModulus);
  if (shear !== undefined) {
    const { mesh } = context.use(partsStage).solid;
    const mu = (t: Expression): Expression => {
      try {
        return formulaExpression(shear, mesh, t);
      } catch (error) {
        throw error instanceof RangeError ? CaseError.at([...PATH, 'shearModulus'], error.message) : error;
      }
    };
    return { kappa: following(context, (run) => fsiOf(run).solid.bulkModulus ?? 0), mu };
  }
  const [E, nu] = (['youngsModulus', 'poissonRatio'] as const).map((key) =>
    following(context, (run) => fsiOf(run).solid[key] ?? 0),
  );
  const mu = E.over(nu.plus(1).times(2));
  return { mu, lambda: mu.times(nu).over(nu.negated().plus(0.5)) };
}

export const vesselStage = stage<StaticFsi>('vessel terms', (context) => {
  const { solid, fluid } = context.use(partsStage);
  const [degree, fluidDegree] = context.read((run) => [fsiOf(run).degree, fsiOf(run).liquidDegree]);
  checkSize(cellCount(context.use(meshStage)), solid.mesh.dimension, `P${degree}-P0`, 'static interaction');
  const wet = boundariesWith(context, isOpen).find(({ facets }) => fluid.facetsOf(facets).length > 0);
  if (wet)
    throw CaseError.at(
      ['boundaries', wet.key],
      `The liquid touches "${wet.name}", and is held by the solid and by walls alone. Make it a wall.`,
    );
  const clamped = solid.facetsOf(joinFacets(boundariesWith(context, ({ type }) => type === 'wall')));
  if (clamped.length === 0)
    throw CaseError.at(['boundaries'], 'Nothing holds the solid in place. Make one of its boundaries a wall.');
  const options = { solid, fluid, clamped, degree, fluidDegree, material: materialOf(context) };
  return context.own(blaming(PATH, () => staticFsi(options)));
});

/** Values on the parts of a mesh as one field of a discontinuous space on the whole, which is zero elsewhere. */
export function joined(space: FunctionSpace, values: readonly (readonly [VesselPart, Expression])[]): Float64Array {
  const { element, components: n, nodesPerCell, cellNodes } = space;
  const whole = new Float64Array(space.size);
  for (const [{ mesh, parents }, value] of values) {
    const own = functionSpace(mesh, discontinuous(element.degree), n);
    const nodal = interpolate(own, value);
    own.cellNodes.forEach((node, place) => {
      const target = cellNodes[parents[Math.floor(place / nodesPerCell)] * nodesPerCell + (place % nodesPerCell)];
      whole.set(nodal.subarray(node * n, (node + 1) * n), target * n);
    });
  }
  return whole;
}
