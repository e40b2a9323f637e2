import { advect, atNodes, cellDiameter, div, dot, expression, grad, inner, laplacian, max, min } from '@oseen/fem';
import { sqrt, symmetricGradient, term } from '@oseen/fem';
import type { Expression, Field, Operand, Term } from '@oseen/fem';

/** What the least-squares terms take. */
export interface LeastSquaresOptions {
  readonly wind: Field;
  /** The diffusivity of a scalar, or the kinematic viscosity. */
  readonly diffusivity: Operand;
  /** The equation's right-hand side. */
  readonly source?: Operand;
  /** The factor of +diffusion in the test function: 0 for SUPG, -1 for least squares, and 1 for Douglas and Wang. */
  readonly sign?: -1 | 0 | 1;
  /** m, by default 1/3. Least squares of a P2 scalar, and the sign 1 in a P2 flow, need 1/42 on right-angled cells. */
  readonly inverseEstimate?: number;
}

/**
 * tau = h / (2 |w|) min(1, m |w| h / (2 diffusivity)), with the longest edge h and the largest nodal speed |w|: Franca,
 * Frey and Hughes, Comput. Methods Appl. Mech. Engrg. 95 (1992) 253-276. It stays finite in still fluid.
 */
function parameters({
  wind,
  diffusivity,
  inverseEstimate = 1 / 3,
}: LeastSquaresOptions): Record<'tau' | 'speed', Expression> {
  const h = cellDiameter(wind.space.mesh);
  const speed = sqrt(max(1e-150, ...atNodes(wind).map((w) => inner(w, w))));
  return {
    speed,
    tau: min(
      h.over(speed.times(2)),
      h
        .times(h)
        .times(inverseEstimate / 4)
        .over(diffusivity),
    ),
  };
}

/** tau (-nu Lap u + w . grad u - f, w . grad v + sign nu Lap v) on each cell. */
export function scalarLeastSquares(u: Expression, v: Expression, options: LeastSquaresOptions): Term {
  const { wind, diffusivity, source = 0, sign = 0 } = options;
  const residual = advect(wind, u).minus(laplacian(u).times(diffusivity)).minus(source);
  const test = advect(wind, v).plus(laplacian(v).times(diffusivity).times(sign));
  return term('least squares', residual.times(test).times(parameters(options).tau));
}

/** What `flowLeastSquares` takes. */
export interface FlowLeastSquaresOptions extends LeastSquaresOptions {
  readonly u: Expression;
  readonly p: Expression;
  readonly v: Expression;
  readonly q: Expression;
  /** -div u, which is zero by default. */
  readonly sink?: Operand;
}

/**
 * For the Oseen equations with -div u = `sink`, as in da Conceição, "Balancing Domain Decomposition Preconditioners for
 * Non-symmetric Problems", IMPA, 2006, which calls the sign -1 Douglas-Wang here, unlike for a scalar:
 *
 *     tau (-2 nu div D(u) + w . grad u + grad p - f, sign 2 nu div D(v) + w . grad v - grad q)
 *       + 2 |w|^2 tau (div u + sink, div v).
 */
export function flowLeastSquares(options: FlowLeastSquaresOptions): Term[] {
  const { u, p, v, q, wind, source, sink = 0, sign = -1 } = options;
  const diffusivity = expression(options.diffusivity).times(2);
  const { tau, speed } = parameters({ ...options, diffusivity });
  const friction = (velocity: Expression): Expression => div(symmetricGradient(velocity)).times(diffusivity);
  const momentum = advect(wind, u).minus(friction(u)).plus(grad(p));
  const test = advect(wind, v).plus(friction(v).times(sign)).minus(grad(q));
  return [
    term('least squares', dot(source === undefined ? momentum : momentum.minus(source), test).times(tau)),
    term('grad-div', div(u).plus(sink).times(div(v)).times(tau.times(speed).times(speed).times(2))),
  ];
}
