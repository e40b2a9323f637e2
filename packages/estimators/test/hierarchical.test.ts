import { bubbleSquares } from '@oseen/estimators';
import { expression, interiorFacets } from '@oseen/fem';
import { boxMesh, surfaceMeasures } from '@oseen/geometry';
import { expect, test } from 'vitest';

// A unit load on a plane in an endless medium has the energy 1 / (2 sqrt(diffusion reaction)) for each unit of area.
test.each([2, 3])('squeezed bubbles hold a steady share of the energy of a thin layer in %iD', (dimension) => {
  const mesh = boxMesh({ size: new Array(dimension).fill(1), cells: new Array(dimension).fill(1) });
  const facets = interiorFacets(mesh);
  const residual = { cells: expression(0), facets: [{ facets, value: expression(1) }] };
  const shares = [1e4, 1e6, 1e9].map((reaction) => {
    const energy = bubbleSquares(mesh, residual, { diffusion: 1, reaction })['facet bubbles'].reduce((a, b) => a + b);
    return (energy * 2 * Math.sqrt(reaction)) / surfaceMeasures(mesh, facets).measure;
  });
  expect(Math.min(...shares)).toBeGreaterThan(0.05);
  expect(Math.max(...shares)).toBeLessThan(1);
  expect(Math.max(...shares) / Math.min(...shares)).toBeLessThan(2);
});
