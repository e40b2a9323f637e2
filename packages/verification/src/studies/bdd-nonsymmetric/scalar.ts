import {
  advect,
  Field,
  functionSpace,
  grad,
  inner,
  interpolate,
  lagrange,
  testFunction,
  trialFunction,
} from '@oseen/fem';
import { boxLines, boxPartition } from '@oseen/models';
import { bdd, bddc, bilinearHats, neumannNeumann, type Substructuring } from '@oseen/preconditioners';
import { scalarLeastSquares } from '@oseen/stabilization';
import type { Finding, StudySize } from '../../study.js';
import { Problem, slack, solveByGmres, thesis, thesisSquare } from './problem.js';

/** n by n subdomains of `width` by `width` squares. The thesis's boundary data are lost, so these stand in. */
function advectionDiffusion(n: number, width: number, diffusivity: number): Problem {
  const mesh = thesisSquare(n * width);
  const [V, W] = [functionSpace(mesh, lagrange(1)), functionSpace(mesh, lagrange(1), 2)];
  const [u, v, wind] = [
    trialFunction(V),
    testFunction(V),
    new Field(
      W,
      interpolate(W, () => [1, 3]),
    ),
  ];
  const form = [
    inner(grad(u), grad(v)).times(diffusivity),
    advect(wind, u).times(v).minus(advect(wind, v).times(u)).over(2),
    scalarLeastSquares(u, v, { wind, diffusivity }),
  ];
  return new Problem([V], form, ([x, y]) => Number(x === 0 || (y === 0 && x <= 0.5 + 1e-12)), boxPartition(mesh, n));
}

function hatsOf({ unknowns }: Problem, n: number): ReturnType<typeof bilinearHats> {
  const [{ nodes, space }] = unknowns.free;
  const points = Float64Array.from([...nodes].flatMap((node) => [space.points[2 * node], space.points[2 * node + 1]]));
  const [x, y] = boxLines(space.mesh, n);
  return bilinearHats(points, [x, y]);
}

type Method = (problem: Problem, n: number) => Substructuring;

/** The methods (1) to (5). */
const METHODS: Record<string, Method> = {
  'BDDC, corners': ({ decomposition }) => bddc(decomposition, { constraints: 'corners' }),
  'BDDC, edges': ({ decomposition }) => bddc(decomposition, { constraints: 'edges' }),
  'BDD, bilinear': (problem, n) => bdd(problem.decomposition, { coarse: hatsOf(problem, n) }),
  BDD: ({ decomposition }) => bdd(decomposition),
  'multiplicative BDDC': ({ decomposition }) => bddc(decomposition, { constraints: 'corners', multiplicative: true }),
};

function iterations(problem: Problem, n: number, method: Method): number {
  using inverse = method(problem, n);
  return solveByGmres(inverse.interface, problem.b, new Float64Array(problem.b.length));
}

/** The table, n, H/h, and iterations. */
const CORNER_COUNTS = [
  ...[4, 6, 7, 11, 15, 18, 31].map((count, k) => ['2.5', [2, 3, 4, 8, 12, 16, 32][k], 8, count] as const),
  ...[3, 5, 7, 10, 14, 17, 29].map((count, k) => ['2.5', [2, 3, 4, 8, 12, 16, 32][k], 16, count] as const),
  ...[14, 11, 10, 10, 9, 9].map((count, k) => ['2.6', 8, 4 << k, count] as const),
  ...[17, 15, 14, 13, 12, 12].map((count, k) => ['2.6', 12, 4 << k, count] as const),
];

/** For each diffusivity and method, on 8, 16, 32 and 64 subdomains a side. */
// prettier-ignore
const LARGE_COUNTS = new Map([
  [1e-2, [[12, 20, 33, 52], [17, 20, 15, 13], [13, 19, 33, 58], [16, 17, 15, 12], [9, 14, 21, 21]]],
  [1e-5, [[9, 16, 29, 54], [16, 24, 41, 70], [13, 19, 32, 49], [20, 35, 58, 75], [8, 13, 23, 45]]],
]);

export function* scalarFindings(size: StudySize): Iterable<Finding> {
  const [corners] = Object.values(METHODS);
  for (const [table, n, width, count] of CORNER_COUNTS) {
    if (n * width > (size === 'quick' ? 48 : 768) || (table === '2.6' && (width === 8 || width === 16))) continue;
    using problem = advectionDiffusion(n, width, 1e-5);
    const quantity = `advection, BDDC iterations, ${n}x${n} subdomains, H/h = ${width}`;
    yield thesis(`Table ${table}`).near(quantity, iterations(problem, n, corners), count, slack(count, 2, 0.15));
  }
  yield* comparison();
  if (size === 'full') yield* largeComparison();
}

function* comparison(): Iterable<Finding> {
  const judge = thesis('section 2.5, on a smaller mesh with counts from an independent implementation');
  using problem = advectionDiffusion(8, 8, 1e-5);
  const counts: [string, Method, number][] = [
    ...Object.entries(METHODS).map(([name, method], k): [string, Method, number] => [
      name,
      method,
      [11, 18, 12, 16, 8][k],
    ]),
    [
      'BDDC with the adjoint basis',
      ({ decomposition }) => bddc(decomposition, { constraints: 'corners', adjoint: true }),
      8,
    ],
  ];
  const [x, differences] = [new Float64Array(problem.b.length), new Array<number>()];
  for (const [name, method, count] of counts) {
    using inverse = method(problem, 8);
    yield judge.near(
      `advection, iterations of ${name}`,
      solveByGmres(inverse.interface, problem.b, x),
      count,
      slack(count, 2),
    );
    solveByGmres(inverse.interface, problem.b, x, 1e-12);
    differences.push(problem.differenceFromLu(x));
  }
  yield judge.atMost('advection, largest difference of these from LU', Math.max(...differences), 1e-8);
  using diffusive = advectionDiffusion(8, 4, 1);
  const oneLevel = iterations(diffusive, 8, ({ decomposition }) => neumannNeumann(decomposition));
  yield thesis('section 2.3.1').atLeast(
    'nu = 1, iterations of one-level Neumann-Neumann against twice those of BDD',
    oneLevel,
    2 * iterations(diffusive, 8, METHODS.BDD),
  );
}

function* largeComparison(): Iterable<Finding> {
  const judge = thesis('Tables 2.1 and 2.4, whose boundary data are lost');
  for (const [diffusivity, table] of LARGE_COUNTS) {
    const columns: number[][] = [];
    for (const [k, n] of [8, 16, 32, 64].entries()) {
      using problem = advectionDiffusion(n, 512 / n, diffusivity);
      const [names, where] = [Object.keys(METHODS), `nu = ${diffusivity}, ${n}x${n} subdomains`];
      const counts = names.map((name) => iterations(problem, n, METHODS[name]));
      columns.push(counts);
      for (const [m, name] of names.entries())
        yield judge.reported(`${where}, iterations of ${name}`, counts[m], table[m][k]);
      if (diffusivity === 1e-5) {
        yield judge.atMost(`${where}, multiplicative against plain BDDC`, counts[4], counts[0]);
        yield judge.atMost(`${where}, corners against edges and BDD`, counts[0], Math.min(counts[1], counts[3]) - 1);
      } else if (k > 1) {
        for (const m of [1, 3])
          yield judge.atMost(`${where}, ${names[m]} against half as many a side`, counts[m], columns[k - 1][m]);
      }
    }
  }
}
