import { assembleVector, dot, facetNodes, Field, grad, haloOf, normal, term } from '@oseen/fem';
import { functionalOn } from '@oseen/fem/internal';
import { surfaceMeasures } from '@oseen/geometry';
import { Arena } from '@oseen/kernels';
import { sparseDot } from '@oseen/linalg';
import type { ScalarEquations } from './equations.js';

/**
 * Measures the integral of -diffusivity dc/dn over each of the boundaries with a given value, all of which must be
 * listed. It is the residual of the equations at their nodes, which converges twice as fast as the gradient (Gresho et
 * al., Int. J. Numer. Methods Fluids 7, 1987), so it holds for the values that were last solved for.
 *
 * At a node of several boundaries, each takes what the gradient on its own facets gives, and the rest is shared by area.
 */
export function consistentFluxes(
  equations: ScalarEquations,
  boundaries: readonly Int32Array[],
): (values: Float64Array) => number[] {
  const { space, diffusivity } = equations.variables;
  const { mesh } = space;
  const areas = boundaries.map((facets) => {
    const area = new Float64Array(space.size);
    for (const facet of facets) {
      const { measure } = surfaceMeasures(mesh, [facet]);
      for (const node of facetNodes(space, [facet])) area[node] += measure;
    }
    return haloOf(space).update(area);
  });
  const all = Int32Array.from(boundaries.flatMap((facets) => [...facets]));

  const functionals = areas.map((own, k) => {
    const shares = own.map((area, node) => area && area / areas.reduce((sum, other) => sum + other[node], 0));
    const met = shares.map((share) => (share < 1 ? share : 0));
    const slope = (weights: Float64Array, facets: Int32Array): Float64Array =>
      assembleVector(
        space,
        (c) => [term('slope', dot(grad(c), normal(mesh)).times(new Field(space, weights)), { facets })],
        equations.unknowns.assembler,
      );
    if (haloOf(space).total(met) === 0) return { shares: functionalOn(space, shares) };
    const [pooled, owned] = [slope(met, all), slope(met.map(Math.sign), boundaries[k])];
    return {
      shares: functionalOn(space, shares),
      correction: functionalOn(
        space,
        pooled.map((value, i) => value - owned[i]),
      ),
    };
  });

  return (values) => {
    using arena = new Arena();
    const residual = arena.uninitialized(values.length);
    equations.residual(arena.copy(values), residual);
    return functionals.map(
      ({ shares, correction }) =>
        sparseDot(shares, residual) + (correction ? diffusivity.value * sparseDot(correction, values) : 0),
    );
  };
}
