import { barycentric, barycentricGradients, exp, expression, inner, max, min, positive, pow } from '@oseen/fem';
import { sqrt, sumOver, type Expression, type Operand } from '@oseen/fem';
import type { Mesh } from '@oseen/geometry';

/** What the parameter of `multiscale` depends on. */
export interface MultiscaleScales {
  /** Of triangles. */
  readonly mesh: Mesh;
  /** Dynamic, and constant. */
  readonly viscosity: Operand;
  /** sigma, the factor on u in the momentum equation: Darcy's drag, and that of an implicit time step. It may be 0. */
  readonly reaction: Operand;
}

/** b = (psi - sinh(alpha psi) / sinh(alpha)) / sigma, for the barycentric coordinate psi of a vertex. */
export interface Enrichment {
  readonly value: Expression;
  /** The integrals of b (1 - psi)^n over psi from 0 to 1, for n = 0, 1, 2. Twice the second is the mean on the cell. */
  readonly moments: readonly Expression[];
}

/** Enough for rounding accuracy up to alpha = 1. */
const ORDERS = [1, 2, 3, 4, 5, 6, 7, 8, 9];

const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));

const polynomial = (x: Expression, coefficients: readonly Operand[]): Expression =>
  coefficients.reduceRight<Expression>((sum, coefficient) => sum.times(x).plus(coefficient), expression(0));

/**
 * The enrichment function of each vertex, with alpha = sqrt(sigma / mu) times the vertex's height. The closed forms
 * cancel for small alpha, so below 1 their series stand in. Above it, decaying exponentials keep them finite.
 */
export function enrichments({ mesh, viscosity, reaction }: MultiscaleScales): Enrichment[] {
  if (mesh.shape !== 'triangle') throw new RangeError(`Multiscale enrichment needs triangles, not a ${mesh.shape}.`);
  const coordinates = barycentric(mesh);
  return barycentricGradients(mesh).map((gradient, vertex) => {
    const psi = coordinates[vertex];
    const viscous = inner(gradient, gradient).times(viscosity);
    const squared = expression(reaction).over(viscous);
    const [small, alpha, isLarge] = [min(squared, 1), sqrt(max(squared, 1)), positive(squared.minus(1))];
    const sinhc = polynomial(small, [1, ...ORDERS.map((k) => 1 / factorial(2 * k + 1))]);
    const blend = (timesSigma: Expression, coefficient: (k: number) => Operand): Expression => {
      const [closed, series] = [timesSigma.over(pow(alpha, 2)), polynomial(small, ORDERS.map(coefficient)).over(sinhc)];
      return sumOver([closed.times(isLarge), series.times(expression(1).minus(isLarge))]).over(viscous);
    };

    const decay = (distance: Operand): Expression => exp(alpha.times(distance).negated());
    const overSinh = (twiceDecayed: Expression): Expression => twiceDecayed.over(expression(1).minus(decay(2)));
    const lambda = overSinh(decay(expression(1).minus(psi)).minus(decay(psi.plus(1))));
    const [csch, halfTanh] = [overSinh(decay(1).times(2)), overSinh(pow(decay(1).minus(1), 2))];
    const closedMoments = [
      expression(1 / 2).minus(halfTanh.over(alpha)),
      csch
        .minus(expression(1).over(alpha))
        .over(alpha)
        .plus(1 / 6),
      csch
        .minus(halfTanh.times(2).over(pow(alpha, 2)))
        .over(alpha)
        .plus(1 / 12),
    ];
    const oddPower = (k: number): Expression => (k === 0 ? psi : oddPower(k - 1).times(pow(psi, 2)));
    return {
      value: blend(psi.minus(lambda), (k) => psi.minus(oddPower(k)).over(factorial(2 * k + 1))),
      moments: closedMoments.map((closed, n) =>
        blend(closed, (k) => 1 / ((n + 1) * (n + 2) * factorial(2 * k + 1)) - factorial(n) / factorial(2 * k + n + 2)),
      ),
    };
  });
}
