import type { Residual, StrongResidual } from '@oseen/estimators';
import { advect, cellDiameter, div, dot, expression, facetDiameter, grad, inner } from '@oseen/fem';
import { interiorFacets, jump, laplacian, magnitude, normal, pow, sqrt, average } from '@oseen/fem';
import type { Expression, Field, Operand } from '@oseen/fem';
import { diagonalLength } from '@oseen/geometry/internal';
import { flowElements } from '../flow/element-pairs.js';
import { viscosityAt } from '../flow/terms.js';
import { influx, type Exchange } from '../transport/terms.js';
import type { ScalarVariables } from '../transport/variables.js';
import { flowResidual, type ComputedFlow, type FlowSetting } from './residuals.js';

/** The terms of an estimator, and the density of the squared norm that it measures the error in. */
export interface ErrorMeasure {
  readonly residuals: readonly Residual[];
  readonly energy: Expression;
}

interface Transport {
  readonly field: Field;
  readonly diffusion: Expression;
  readonly speed: Operand;
  readonly reaction: Operand;
}

/** A share of a field's level that is no more than rounding, and so keeps the norm of a field at rest above zero. */
const ROUNDING = 1e-8;

/**
 * The weights h^2 / diffusion on cells and h / diffusion on facets, which give way to SUPG's where convection or
 * reaction rules (John and Novo, Comput. Methods Appl. Mech. Engrg. 255, 2013). Their factors fall with the degree k as
 * in Melenk and Wohlmuth, Adv. Comput. Math. 15 (2001), and bring the estimate near the error of smooth solutions.
 */
function weighted(
  name: string,
  residual: StrongResidual,
  { field, diffusion, speed, reaction }: Transport,
): Residual[] {
  const { mesh, element } = field.space;
  const k = element.degree;
  const resistance = (h: Expression, factor: number): Expression =>
    diffusion
      .times(factor)
      .over(h)
      .plus(expression(speed).times(2 * k));
  const h = cellDiameter(mesh);
  const onCells = pow(
    resistance(h, 40 * k * k)
      .over(h)
      .plus(reaction),
    -1,
  );
  const onFacets = pow(resistance(facetDiameter(mesh), 20 * k).plus(sqrt(diffusion.times(reaction))), -1);
  return [
    { name, value: residual.cells, weight: onCells, degree: 2 * k },
    ...residual.facets.map((part) => ({ ...part, name: `${name} jumps`, weight: onFacets, degree: 2 * k })),
  ];
}

/** For the error in (mu |grad u|^2 + darcy |u|^2)^(1/2), with any pair of elements. */
export function flowErrorMeasure(flow: ComputedFlow, setting: FlowSetting = {}): ErrorMeasure {
  const { mesh, u, p, density, darcy } = flow;
  const mu = viscosityAt(flow, setting, u);
  const speed = setting.convection === false ? 0 : magnitude(u).times(density);
  const degree = 2 * u.space.element.degree;
  const gaps = { name: 'velocity jumps', value: jump(u), weight: average(mu).over(facetDiameter(mesh)), degree };
  return {
    residuals: [
      ...weighted('momentum', flowResidual(flow, setting), { field: u, diffusion: mu, speed, reaction: darcy }),
      { name: 'divergence', value: div(u), weight: mu, degree },
      ...(flowElements(flow.elements).velocityKind === 'nonconforming'
        ? [{ ...gaps, facets: interiorFacets(mesh) }]
        : []),
    ],
    energy: inner(grad(u), grad(u))
      .times(mu)
      .plus(dot(u, u).times(mu.over(diagonalLength(mesh) ** 2).plus(darcy)))
      .plus(pow(p.times(ROUNDING), 2).over(mu)),
  };
}

/** The source and the natural boundary conditions of a scalar whose error is estimated. */
export interface ScalarSetting {
  readonly source?: Operand;
  /** All boundaries where the scalar is not given, with those that nothing crosses. */
  readonly exchanges: readonly Exchange[];
}

/** For the error in (diffusivity |grad c|^2)^(1/2) of the scalar's `field`, which `flow.wind` carries. */
export function scalarErrorMeasure(scalar: ScalarVariables, { source = 0, exchanges }: ScalarSetting): ErrorMeasure {
  const { name, field: c, alpha, history, diffusivity, flow } = scalar;
  const { mesh, wind } = flow;
  const outflux = (slope: Expression): Expression => dot(slope, normal(mesh)).times(diffusivity.negated());
  const rate = c.times(alpha).minus(history).plus(advect(wind, c));
  const residual = {
    cells: laplacian(c).times(diffusivity).plus(source).minus(rate),
    facets: [
      { facets: interiorFacets(mesh), value: outflux(jump(grad(c))) },
      ...exchanges.map((exchange) => ({ facets: exchange.facets, value: outflux(grad(c)).plus(influx(exchange, c)) })),
    ],
  };
  const floor = pow(c.times(ROUNDING / diagonalLength(mesh)), 2);
  return {
    residuals: weighted(name, residual, { field: c, diffusion: diffusivity, speed: magnitude(wind), reaction: 0 }),
    energy: dot(grad(c), grad(c)).plus(floor).times(diffusivity),
  };
}
