import { fromTriplets, partition, patternOf, toCsr } from '@oseen/linalg';
import { connectedPieces, independentRows } from '@oseen/linalg/internal';
import { gridMatrix } from '@oseen/tools/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const sizesOf = (part, parts) => Array.from({ length: parts }, (_, p) => part.filter((other) => other === p).length);

test.each([
  [[60, 60], 9, 4 * 60],
  [[200, 6], 5, 4 * 6],
  [[12, 12, 12], 8, 3 * 144],
])('a grid of %j falls into %i connected, equal parts, nearly as well as by planes', (points, parts, best) => {
  using grid = toCsr(gridMatrix({ points }));
  const part = partition(grid.pattern, parts);
  let cut = 0;
  grid.forEachEntry((i, j) => (cut += Number(part[i] < part[j])));
  expect(cut).toBeLessThan(1.3 * best);
  expect(Math.max(...sizesOf(part, parts))).toBeLessThanOrEqual((1.03 * grid.rows) / parts);
  expect(connectedPieces(grid.pattern, part).count).toBe(parts);
});

test('the parts of a comb stay connected and balanced', () => {
  using grid = toCsr(gridMatrix({ points: [60, 40] }));
  const nodes = [...Array(grid.rows).keys()].filter((i) => i < 60 * 8 || i % 12 < 7);
  const place = new Map(nodes.map((node, k) => [node, k]));
  using comb = patternOf(nodes.length, nodes.length, (visit) =>
    grid.forEachEntry((i, j) => place.has(i) && place.has(j) && visit(place.get(i), place.get(j))),
  );
  for (const parts of [2, 3, 4, 7, 12]) {
    const part = partition(comb, parts);
    expect(connectedPieces(comb, part).count).toBe(parts);
    expect(Math.max(...sizesOf(part, parts))).toBeLessThanOrEqual((1.03 * comb.rows) / parts);
  }
});

test('no part of any graph is empty, and those of a connected one are connected', () => {
  const links = fc.array(fc.tuple(fc.nat(), fc.nat()), { minLength: 1, maxLength: 150, size: 'max' });
  fc.assert(
    fc.property(links, fc.nat(), fc.boolean(), (pairs, wish, connected) => {
      const [n, parts] = [pairs.length, 1 + (wish % pairs.length)];
      const edges = pairs.flatMap(([a, b], v) => [
        ...(connected && v ? [[v, a % v]] : []),
        ...(b % 3 ? [] : [[v, b % n]]),
      ]);
      using graph = patternOf(n, n, (visit) => edges.forEach(([i, j]) => [visit(i, j), visit(j, i)]));
      const part = partition(graph, parts);
      expect(Math.min(...sizesOf(part, parts))).toBeGreaterThan(0);
      if (connected) expect(connectedPieces(graph, part).count).toBe(parts);
    }),
    { numRuns: 40 },
  );
});

test('more parts than vertices are refused', () => {
  using grid = toCsr(gridMatrix({ points: [3] }));
  expect(() => partition(grid.pattern, 4)).toThrow(/3 vertices cannot be cut into 4/);
});

test('the incidence rows of a ring, at any scales, have one that depends on the others', () => {
  const rows = [...Array(30).keys()].flatMap((i) => [
    [i, i, 3 ** (i % 7)],
    [i, (i + 1) % 30, -(3 ** (i % 7))],
  ]);
  using ring = fromTriplets(31, 30, rows);
  expect(independentRows(ring)).toHaveLength(29);
  expect(independentRows(ring)).not.toContain(30);
});
