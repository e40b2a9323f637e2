import {
  fromTriplets,
  minimumDegree,
  nestedDissection,
  patternOf,
  planCholesky,
  reverseCuthillMcKee,
} from '@oseen/linalg';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { laplacian } from './direct-problems.js';

const graphs = fc
  .tuple(fc.nat(700), fc.array(fc.tuple(fc.nat(), fc.nat()), { maxLength: 1500, size: 'max' }))
  .map(([n, edges]) => ({ n, edges: n ? edges.map(([i, j]) => [i % n, j % n]) : [] }));

test.each([reverseCuthillMcKee, minimumDegree, nestedDissection])(
  '%o permutes any graph, directed or in pieces',
  (ordering) => {
    fc.assert(
      fc.property(graphs, ({ n, edges }) => {
        using pattern = patternOf(n, n, (visit) => edges.forEach(([i, j]) => visit(i, j)));
        expect([...ordering(pattern).sort()]).toEqual([...Array(n).keys()]);
      }),
    );
  },
);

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

const fillOf = (matrix, ordering) => planCholesky(matrix, { ordering }).entries;

test('minimum degree eliminates a tree without fill', () => {
  const n = 3000;
  using tree = fromTriplets(
    n,
    n,
    Array.from({ length: n }, (_, i) => [i, i >> 1, 1]),
  );
  const eliminated = new Set();
  let fill = 0;
  for (const v of minimumDegree(tree.pattern)) {
    const neighbors = [v >> 1, 2 * v, 2 * v + 1].filter((other) => other !== v && other < n && !eliminated.has(other));
    fill += Math.max(0, neighbors.length - 1);
    eliminated.add(v);
  }
  expect(fill).toBe(0);
});

test.each([minimumDegree, nestedDissection])(
  "%o stays under George's 31/4 n^2 log2 n entries on a grid",
  (ordering) => {
    using grid = laplacian(128, 128);
    expect(fillOf(grid, ordering)).toBeLessThan((31 / 4) * 128 ** 2 * 7);
  },
);

test('nested dissection wins in a cube, and is then the default', () => {
  using cube = laplacian(30, 30, 30);
  const dissected = fillOf(cube, nestedDissection);
  expect(dissected).toBeLessThan(fillOf(cube, minimumDegree));
  expect(fillOf(cube)).toBe(dissected);
});

test.each([minimumDegree, nestedDissection])('%o keeps twins together and puts a dense row last', (ordering) => {
  const nodes = 1000;
  using pattern = patternOf(2 * nodes + 1, 2 * nodes + 1, (visit) => {
    for (let i = 1; i <= 2 * nodes; i++) {
      visit(0, i);
      for (const step of [0, 1, 30]) for (const part of [1, nodes + 1]) visit(i, ((i - 1 + step) % nodes) + part);
    }
  });
  const order = ordering(pattern);
  expect(order.at(-1)).toBe(0);
  for (let k = 0; k < 2 * nodes; k += 2) expect(order[k + 1]).toBe(order[k] + nodes);
});
