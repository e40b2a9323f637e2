import { abs, barycentricGradients, div, dot, grad, inverse, max, outer, sumOver, term, trace } from '@oseen/fem';
import type { Expression, Term } from '@oseen/fem';
import type { SupgOptions } from './supg.js';

/**
 * A discrete wind has divergence within its cells, so convection feeds a scalar's wiggles at the rate div(w) / 2. Where
 * its own diffusivity does not damp them faster, this adds one of order h^2 |div w|, with h the cell's size in each
 * direction. Unlike the skew-symmetric form it keeps constants, and it moves nothing through the boundary.
 */
export function divergenceDiffusion(
  c: Expression,
  test: Expression,
  { wind, diffusivity }: Omit<SupgOptions, 'strength'>,
): Term {
  const { mesh, element } = wind.space;
  const G = sumOver(barycentricGradients(mesh).map((gradient) => outer(gradient, gradient)));
  const rate = max(
    0,
    abs(div(wind))
      .over(element.degree ** 2)
      .minus(trace(G).times(diffusivity)),
  );
  // The rule is that of `supg`, so the two are assembled in one pass.
  const degree = Math.max(2, 4 * element.degree - 3);
  return term('divergence diffusion', dot(dot(inverse(G), grad(c)), grad(test).times(rate.times(2))), { degree });
}
