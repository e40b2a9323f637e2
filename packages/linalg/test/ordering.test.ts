import { minimumDegree, patternOf, reverseCuthillMcKee } from '@oseen/linalg';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const graphs = fc
  .tuple(fc.nat(300), fc.array(fc.tuple(fc.nat(), fc.nat()), { maxLength: 900, size: 'max' }))
  .map(([n, edges]) => ({ n, edges: n ? edges.map(([i, j]) => [i % n, j % n]) : [] }));

test.each([reverseCuthillMcKee, minimumDegree])('%o permutes any graph, directed or in pieces', (ordering) => {
  fc.assert(
    fc.property(graphs, ({ n, edges }) => {
      using pattern = patternOf(n, n, (visit) => edges.forEach(([i, j]) => visit(i, j)));
      expect([...ordering(pattern).sort()]).toEqual([...Array(n).keys()]);
    }),
  );
});

test('reverse Cuthill-McKee finds the width of a shuffled strip', () => {
  const [width, n] = [5, 1000];
  const label = (i) => (i * 377 + 500) % n;
  const edges = [];
  for (let i = 0; i < n; i++) {
    if ((i + 1) % width) edges.push([label(i), label(i + 1)]);
    if (i + width < n) edges.push([label(i), label(i + width)]);
  }
  using pattern = patternOf(n, n, (visit) => edges.forEach(([i, j]) => visit(i, j)));
  const order = reverseCuthillMcKee(pattern);
  const bandwidth = Math.max(...edges.map(([i, j]) => Math.abs(order.indexOf(i) - order.indexOf(j))));
  expect(bandwidth).toBeLessThanOrEqual(width + 1);
});
