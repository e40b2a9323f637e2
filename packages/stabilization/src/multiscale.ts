import { atReference, barycentricGradients, cellMean, cellProjection, dot, grad } from '@oseen/fem';
import { sumOver, term, type Expression, type Operand, type Term } from '@oseen/fem';
import { referenceCells } from '@oseen/geometry';
import { enrichments, type MultiscaleScales } from './enrichment.js';

/** The paper's methods (9), (16) and (8). It only assumes that the last is well posed. */
export const MULTISCALE_VARIANTS = ['stabilized', 'projected', 'petrov-galerkin'] as const;

/** A velocity and a pressure, with the data of their equations. */
export interface MultiscaleFields extends MultiscaleScales {
  readonly u: Expression;
  readonly p: Expression;
  /** A force per volume. */
  readonly force?: Operand;
  /** In a time step, the past that goes with `reaction`: density times the history of the velocity. */
  readonly past?: Expression;
}

/** What `multiscale` takes. */
export interface MultiscaleOptions extends MultiscaleFields {
  readonly v: Expression;
  readonly q: Expression;
  /** `stabilized` by default. */
  readonly variant?: (typeof MULTISCALE_VARIANTS)[number];
}

/**
 * The mean of the enrichment functions' sum: tau = (1 - 2 sum(1 / alpha^2 - 1 / (alpha sinh alpha))) / sigma.
 * The paper's equation (10) lacks the factor 2, and as printed the method does not converge.
 */
export const multiscaleParameter = (scales: MultiscaleScales): Expression =>
  sumOver(enrichments(scales).map(({ moments }) => moments[1].times(2)));

/** The force as an expression on the mesh, even if it is a constant. */
const forceOn = ({ u, force }: MultiscaleFields): Expression => u.times(0).plus(force ?? u.times(0));

/** The part of the velocity that a solution `u`, `p` leaves out: b (mean f - sigma mean u - grad p). It jumps at edges. */
export function fineScaleVelocity(flow: MultiscaleFields): Expression {
  const { u, p, reaction, past } = flow;
  const load = past ? forceOn(flow).plus(past) : forceOn(flow);
  const bubble = sumOver(enrichments(flow).map(({ value }) => value));
  return cellMean(load.minus(u.times(reaction)))
    .minus(grad(p))
    .times(bubble);
}

/** a(e, v) - (q, div e) for e = -sum r_i b_i, where r_i are the vertex values of a linear residual, in closed form. */
function enrichedEquations(flow: MultiscaleOptions): (residual: Expression) => Expression {
  const { mesh, v, q, viscosity, reaction } = flow;
  const atVertices = (f: Expression): Expression[] => referenceCells.triangle.vertices.map((x) => atReference(f, x));
  const gradients = barycentricGradients(mesh);
  const tests = enrichments(flow).map(({ moments: [m0, m1, m2] }, i) => {
    const weighed = (f: Expression, own: Expression, others: Expression): Expression =>
      sumOver(atVertices(f).map((value, j) => value.times(j === i ? own : others)));
    const reactive = weighed(v, m1.minus(m2).times(2), m2).times(reaction);
    const viscous = dot(grad(v), gradients[i]).times(m0.times(2).times(viscosity));
    return reactive.plus(viscous).minus(gradients[i].times(weighed(q, m0.minus(m1.times(2)), m1).times(2)));
  });
  return (residual) => sumOver(atVertices(residual).map((r, i) => dot(r, tests[i]))).negated();
}

/**
 * -tau (sigma u + grad p - f, sigma v + grad q), which makes P1-P1 on triangles stable for the generalised Stokes
 * equations with the continuity equation -(div u, q) = 0. Barrenechea and Valentin, C. R. Acad. Sci. Paris Ser. I 341
 * (2005) 635-640.
 */
export function multiscale(flow: MultiscaleOptions): Term[] {
  const { u, p, v, q, reaction, past, variant = 'stabilized' } = flow;
  const test = v.times(reaction).plus(grad(q)).times(multiscaleParameter(flow).negated());
  const enriched = variant === 'petrov-galerkin';
  const tested = enriched ? enrichedEquations(flow) : (residual: Expression) => dot(residual, test);
  const seen = (f: Expression): Expression => (variant === 'projected' ? cellMean(f) : f);
  const force = enriched ? cellProjection(forceOn(flow), 1) : forceOn(flow);
  return [
    term('multiscale', tested(seen(u).times(reaction).plus(grad(p)))),
    ...(flow.force === undefined ? [] : [term('multiscale force', tested(force).negated())]),
    ...(past ? [term('multiscale history', tested(seen(past)).negated())] : []),
  ];
}
