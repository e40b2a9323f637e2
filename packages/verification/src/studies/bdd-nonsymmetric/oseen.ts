import { cos, exp, expression, position, sin } from '@oseen/fem';
import { Arena } from '@oseen/kernels';
import { boxPartition } from '@oseen/models';
import type { Finding, StudySize } from '../../study.js';
import { balancing, flowProblem } from './flow-problem.js';
import { slack, solveByGmres, thesis, thesisSquare, type Problem } from './problem.js';

function oseen(n: number, width: number, viscosity: number): Problem {
  const mesh = thesisSquare(n * width);
  const [x, y] = [0, 1].map((axis) => position(mesh).at(axis));
  const velocity = expression([
    exp(cos(x).minus(sin(y))).times(sin(x.times(3).plus(1))),
    exp(x.times(x).times(2).plus(sin(y))).times(cos(x.times(2).minus(y)).plus(sin(y.times(2).minus(x)))),
  ]);
  const pressure = exp(x.times(2).plus(y));
  return flowProblem(mesh, boxPartition(mesh, n), { pair: 'P2-P0', viscosity, wind: [1, 3], velocity, pressure });
}

/** The table, n, H/h, the viscosity, and iterations. */
const COUNTS = [
  ...[
    [18, 23, 39, 47, 53],
    [20, 28, 48, 60, 71],
    [24, 33, 63, 81, 95],
  ].flatMap((row, r) => row.map((count, k) => ['4.2', [3, 4, 8, 12, 16][k], 4 << r, 2e-5, count] as const)),
  ...[
    [21, 22, 29, 27],
    [27, 42, 46, 33],
    [77, 71, 63, 39],
    [79, 72, 65, 39],
  ].flatMap((row, r) => row.map((count, k) => ['4.1', 32 >> k, 4 << k, [2e-2, 2e-3, 2e-5, 2e-8][r], count] as const)),
];

function solved(
  n: number,
  width: number,
  viscosity: number,
  tolerance?: number,
): { iterations: number; difference: number } {
  using arena = new Arena();
  const problem = arena.own(oseen(n, width, viscosity));
  const { outcome, x } = balancing(arena, problem)({ profile: 'parabola' }, (...system) =>
    solveByGmres(...system, tolerance),
  );
  return { iterations: outcome, difference: tolerance ? problem.differenceFromLu(x) : NaN };
}

export function* oseenFindings(size: StudySize): Iterable<Finding> {
  for (const [table, n, width, viscosity, count] of COUNTS) {
    if (size === 'quick' && n * width > 32) continue;
    const quantity = `Oseen, nu = ${viscosity}, ${n}x${n} subdomains, H/h = ${width}, iterations`;
    yield thesis(`Table ${table}`).near(quantity, solved(n, width, viscosity).iterations, count, slack(count, 3, 0.15));
  }
  const [small, tiny] = [2e-5, 2e-8].map((viscosity) => solved(4, 4, viscosity).iterations);
  const judge = thesis('section 4.5');
  yield judge.near('Oseen, iterations at nu = 2e-8 beside those at 2e-5', tiny, small, slack(small, 3));
  yield judge.atMost('Oseen, difference from LU', solved(4, 4, 2e-5, 1e-12).difference, 1e-8);
}
