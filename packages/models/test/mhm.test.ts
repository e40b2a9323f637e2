import { position, sin } from '@oseen/fem';
import { boxMesh } from '@oseen/geometry';
import { useThreads } from '@oseen/kernels';
import { mhmOseen, uniformDivision } from '@oseen/models';
import { maxDifference } from '@oseen/tools/testing';
import { expect, test } from 'vitest';

const coarse = boxMesh({ size: [1, 1], cells: [3, 3] });
const options = { viscosity: 0.1, reaction: 1, wind: (mesh) => sin(position(mesh)) };
const data = { force: (mesh) => [sin(position(mesh).at(1).times(4)), 0] };

test('only the local problems that changed are solved again, with the result of a fresh solve on two threads', () => {
  using model = mhmOseen(coarse, options);
  const { depths } = uniformDivision(coarse, 1);
  const solve = (division, given = data) => model.solve(given, model.layout(division));
  expect(solve({ depths, cuts: new Float64Array(0) }).work).toEqual({ factored: 18, basesFound: 18, forced: 18 });

  const face = [0, 1, 2].find((facet) => !coarse.boundaries.some(({ facets }) => facets.includes(facet)));
  const cuts = Float64Array.of(face, 0.5);
  expect(solve({ depths, cuts }).work).toEqual({ factored: 0, basesFound: 2, forced: 0 });
  const division = { depths: depths.with(17, 2), cuts };
  const kept = solve(division);
  expect(kept.work).toEqual({ factored: 1, basesFound: 1, forced: 1 });
  expect(solve(division, { ...data }).work).toEqual({ factored: 0, basesFound: 0, forced: 18 });

  const threads = useThreads(2);
  using fresh = mhmOseen(coarse, options);
  expect(maxDifference(fresh.solve(data, fresh.layout(division)).velocity.values, kept.velocity.values)).toBeLessThan(
    1e-12,
  );
  threads[Symbol.dispose]();
});

test('with no wind and no reaction it is refused', () => {
  expect(() => mhmOseen(coarse, { viscosity: 1 })).toThrow(/needs a wind or a reaction/);
});
