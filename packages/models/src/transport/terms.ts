import { advect, expression, grad, inner, laplacian, mass, term } from '@oseen/fem';
import type { Expression, Operand, Term } from '@oseen/fem';
import { divergenceDiffusion, supg } from '@oseen/stabilization';
import type { ScalarVariables } from './variables.js';

/** The Galerkin terms of dc/dt + w . grad c - div(diffusivity grad c) = 0. */
export function transportTerms({ c, s, alpha, history, diffusivity, flow }: ScalarVariables): Term[] {
  return [
    term('mass', mass(c, s).times(alpha)),
    term('history', mass(history, s).negated()),
    term('convection', advect(flow.wind, c).times(s)),
    term('diffusion', inner(grad(c), grad(s)).times(diffusivity)),
  ];
}

/** The term of a source, which is a rate of change of the scalar. */
export const sourceTerm = ({ s }: ScalarVariables, source: Operand): Term => term('source', s.times(source).negated());

/** What diffuses into the fluid through a boundary, per area: diffusivity dc/dn = flux + coefficient (ambient - c). */
export interface Exchange {
  readonly facets: Int32Array;
  readonly flux?: Operand;
  readonly transfer?: { readonly coefficient: Operand; readonly ambient: Operand };
}

/** The flux of an exchange where the scalar is c. */
export const influx = ({ flux = 0, transfer }: Exchange, c: Expression): Expression =>
  transfer ? expression(transfer.ambient).minus(c).times(transfer.coefficient).plus(flux) : expression(flux);

/** The boundary term of an exchange. */
export const exchangeTerm = ({ c, s }: ScalarVariables, exchange: Exchange): Term =>
  term('exchange', influx(exchange, c).times(s).negated(), { facets: exchange.facets });

/**
 * SUPG with h / (2 k |w|) (1 - 1 / Pe) on elements of degree k, where Pe = |w| h / (2 k diffusivity): Brooks and
 * Hughes, Comput. Methods Appl. Mech. Engrg. 32 (1982) 199-259. It vanishes on cells that resolve the layers.
 * A second term keeps the wind's discrete divergence from making the scalar grow.
 */
export function transportStabilization(variables: ScalarVariables, source: Operand = 0): Term[] {
  const { c, s, alpha, history, diffusivity, space, flow } = variables;
  const { wind } = flow;
  const { degree } = space.element;
  const rate = c.times(alpha).minus(history);
  const residual = rate.plus(advect(wind, c)).minus(laplacian(c).times(diffusivity)).minus(source);
  const upwinding = supg(residual, s, { wind, diffusivity: diffusivity.times(2 * degree), strength: 1 / degree });
  return [upwinding, divergenceDiffusion(c, s, { wind, diffusivity })];
}
