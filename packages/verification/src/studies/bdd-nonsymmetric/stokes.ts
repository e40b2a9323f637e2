import {
  cos,
  div,
  exp,
  expression,
  Field,
  functionSpace,
  discontinuous,
  grad,
  integrate,
  l2Norm,
  position,
  sin,
} from '@oseen/fem';
import type { Expression } from '@oseen/fem';
import type { Mesh } from '@oseen/geometry';
import { Arena } from '@oseen/kernels';
import { boxPartition } from '@oseen/models';
import type { EdgeProfile } from '@oseen/preconditioners';
import type { Finding, StudySize } from '../../study.js';
import { balancing, flowProblem, joined, type Pair } from './flow-problem.js';
import { measureCg, slack, solveByCg, thesis, thesisSquare } from './problem.js';

function exactFlow(mesh: Mesh): Record<'velocity' | 'pressure', Expression> {
  const [x, y] = [0, 1].map((axis) => position(mesh).at(axis));
  const [sum, hump] = [x.plus(y), (t: Expression): Expression => t.minus(t.times(t))];
  return {
    velocity: expression([
      hump(x)
        .times(cos(sum))
        .times(cos(x.plus(y.times(3)))),
      hump(y).times(sin(sum)).times(sin(sum)),
    ]),
    pressure: x
      .times(y)
      .times(exp(sum.plus(y)))
      .times(sin(x.minus(y)))
      .times(cos(y.minus(x))),
  };
}

const NORMS = ['velocity L2', 'velocity H1', 'divergence', 'pressure L2'];
/** On 16, 32 and 64 squares a side. */
// prettier-ignore
const ERRORS = {
  'P2-P0': { shares: [0.02, 0.02, 0.1, 0.02], orders: [2, 1, 1, 1], rows: [[5.73e-4, 3.63e-2, 3.31e-2, 7.42e-2], [1.47e-4, 1.84e-2, 1.69e-2, 3.72e-2], [3.73e-5, 9.26e-3, 8.52e-3, 1.86e-2]] },
  bubble: { shares: [0.15, 0.05, 0.05, 0.02], orders: [3, 2, 2, 2], rows: [[3.64e-5, 3.88e-3, 2.82e-3, 1.39e-2], [3.71e-6, 9.13e-4, 6.93e-4, 3.81e-3], [4.13e-7, 2.18e-4, 1.71e-4, 9.78e-4]] },
};

export function* stokesErrors(size: StudySize): Iterable<Finding> {
  for (const pair of ['P2-P0', 'bubble'] as const) {
    const { shares, orders, rows } = ERRORS[pair];
    const judge = thesis(
      pair === 'bubble'
        ? 'Tables 3.3 and 3.4, which leave the bubbles out of the velocity and misprint 6.93e-4 as 6.93e-3'
        : 'Tables 3.3 and 3.4',
    );
    const whole: number[][] = [];
    for (const [k, row] of rows.slice(0, size === 'quick' ? 2 : 3).entries()) {
      using arena = new Arena();
      const mesh = thesisSquare(16 << k);
      const { velocity, pressure } = exactFlow(mesh);
      const problem = arena.own(flowProblem(mesh, boxPartition(mesh, 4), { pair, velocity, pressure }));
      const { x } = balancing(arena, problem)({ profile: 'parabola' }, (...system) => solveByCg(...system, 1e-11));
      if (k === 0) yield judge.atMost(`Stokes, ${pair}, difference from LU`, problem.differenceFromLu(x), 1e-8);
      const { u, p, quadratic } = joined(problem.fields(x));
      const shift = integrate(mesh, p.minus(pressure), { degree: 8 });
      const errorsOf = (e: Expression): number[] =>
        [e, grad(e), div(e), p.minus(pressure).minus(shift)].map((error) => l2Norm(mesh, error, { degree: 8 }));
      whole.push(errorsOf(u.minus(velocity)));
      const errors = pair === 'bubble' ? errorsOf(quadratic.minus(velocity)) : whole[k];
      for (const [m, name] of NORMS.entries())
        yield judge.near(`Stokes, ${pair}, ${16 << k} squares a side, ${name} error`, errors[m], row[m], shares[m]);
    }
    const [coarse, fine] = whole.slice(-2);
    for (const [m, name] of NORMS.entries()) {
      const theory = thesis('section 3.7.1, whose "rates" are ratios of errors');
      yield theory.near(`Stokes, ${pair}, order of the ${name} error`, Math.log2(coarse[m] / fine[m]), orders[m], 0.1);
    }
  }
}

const PROFILES: Record<string, EdgeProfile | undefined> = {
  V0: undefined,
  V1: 'constant',
  V2: 'alternating',
  V3: 'tent',
  V4: 'parabola',
};

/** For each coarse space, the largest eigenvalue and perhaps the iterations. */
type Row = [source: string, pair: Pair, n: number, width: number, spaces: Record<string, number[]>];

// Such figures are Ritz values from the few steps of CG, so they may lie a little low.
const INDEPENDENT = 'Table 3.1, on a smaller mesh with figures from an independent implementation';
const ROWS: Row[] = [
  ['Table 3.5', 'bubble', 4, 4, { V4: [2.98, 11] }],
  ['Table 3.2', 'bubble', 4, 8, { V0: [7.87, 17], V2: [4.72, 16], V3: [4.3, 15], V4: [4.27, 14] }],
  [
    'section 3.5.4, which wrongly has V1 within V0; figure from an independent implementation',
    'bubble',
    4,
    8,
    { V1: [4.34] },
  ],
  ['Table 3.2', 'bubble', 4, 16, { V0: [9.83, 20], V2: [6.8, 19], V3: [5.82, 17], V4: [5.79, 17] }],
  [
    'Table 3.2, which misprints 7.54 as 5.74',
    'bubble',
    4,
    32,
    { V0: [12, 23], V2: [9.42, 22], V3: [7.56, 20], V4: [7.54, 20] },
  ],
  ...[
    [3.42, 13],
    [4.57, 14],
    [5.96, 16],
    [7.61, 18],
  ].map((V4, k): Row => ['Table 3.5', 'P2-P0', 4, 4 << k, { V4 }]),
  [INDEPENDENT, 'bubble', 3, 4, { V0: [5.19], V4: [2.87] }],
  [INDEPENDENT, 'bubble', 4, 4, { V0: [6.15] }],
  [INDEPENDENT, 'bubble', 7, 4, { V0: [23.6], V4: [3.01] }],
  ['Table 3.1', 'bubble', 3, 32, { V0: [10.3], V2: [8.49], V3: [7.23], V4: [7.22] }],
  ['Table 3.1', 'bubble', 5, 32, { V0: [23.5], V2: [13.5], V3: [7.7], V4: [7.68] }],
  ['Table 3.1', 'bubble', 8, 32, { V0: [41.2], V2: [17], V3: [7.91], V4: [7.88] }],
];

export function* stokesSpectra(size: StudySize): Iterable<Finding> {
  let least = Infinity;
  for (const [source, pair, n, width, spaces] of ROWS) {
    if (size === 'quick' && width > 8) continue;
    using arena = new Arena();
    const [mesh, judge] = [thesisSquare(n * width), thesis(source)];
    const solve = balancing(arena, arena.own(flowProblem(mesh, boxPartition(mesh, n), { pair, ...exactFlow(mesh) })));
    for (const [space, [eigenvalue, count]] of Object.entries(spaces)) {
      const { highest, lowest, iterations } = solve({ profile: PROFILES[space] }, measureCg).outcome;
      const where = `Stokes, ${pair}, ${n}x${n} subdomains, H/h = ${width}, ${space}`;
      yield judge.near(
        `${where}, largest eigenvalue`,
        highest,
        eigenvalue,
        source === 'Table 3.1' || source === INDEPENDENT ? 0.03 : 0.01,
      );
      if (count) yield judge.near(`${where}, iterations`, iterations, count, slack(count, 3));
      least = Math.min(least, lowest);
    }
  }
  yield thesis('bound (3.13)').atLeast('Stokes, smallest eigenvalue of all these', least, 0.99);
}

/** For each power in the weights, at the contrasts 10, 100 and 1000. */
const JUMPS = new Map([
  [0.25, [11.2, 44.5, 172]],
  [0.5, [5.72, 7.71, 8.7]],
  [1, [4.42, 4.09, 4.04]],
  [2, [5.05, 4.15, 4.05]],
]);

export function* viscosityJumps(size: StudySize): Iterable<Finding> {
  const [mesh, judge] = [thesisSquare(32), thesis('Table 3.6')];
  const [owners, cells] = [boxPartition(mesh, 4), functionSpace(mesh, discontinuous(0))];
  const { velocity } = exactFlow(mesh);
  for (const [k, contrast] of [10, 100, 1000].entries()) {
    if (size === 'quick' && contrast < 1000) continue;
    using arena = new Arena();
    const [viscosity, coefficients] = [new Field(cells), new Float64Array(16)];
    cells.cellNodes.forEach((node, cell) => {
      const odd = (Math.floor(4 * cells.points[2 * node]) + Math.floor(4 * cells.points[2 * node + 1])) % 2;
      viscosity.values[node] = coefficients[owners[cell]] = odd ? contrast : 1;
    });
    const solve = balancing(
      arena,
      arena.own(flowProblem(mesh, owners, { pair: 'bubble', viscosity, velocity, force: velocity })),
    );
    for (const [exponent, eigenvalues] of JUMPS) {
      const { highest, iterations } = solve({ profile: 'parabola', exponent, coefficients }, measureCg).outcome;
      const [where, count] = [`viscosities 1 and ${contrast}, weights to the power ${exponent}`, [13, 11, 11][k]];
      yield judge.near(`${where}, largest eigenvalue`, highest, eigenvalues[k], 0.02);
      if (exponent === 1) yield judge.near(`${where}, iterations`, iterations, count, slack(count, 3));
    }
  }
}
