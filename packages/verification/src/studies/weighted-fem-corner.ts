import {
  div,
  expression,
  given,
  grad,
  inner,
  Integral,
  interpolate,
  l2Norm,
  magnitude,
  min,
  position,
} from '@oseen/fem';
import { dot, pow, transpose } from '@oseen/fem';
import { mapPoints, refineBarycentric, topology } from '@oseen/geometry';
import { triangulateOutline } from '@oseen/meshing';
import { cornerExponent, weightedFlow, type WeightedFlowOptions } from '@oseen/models';
import { cornerFlow, sectorMesh } from '../exact/corner-flow.js';
import { refined } from '../harness/irregular-meshes.js';
import { polynomialFlow } from '../exact/manufactured.js';
import { isExact, stokesErrors, VISCOSITY } from '../harness/model-checks.js';
import { against, type Finding, type Study } from '../study.js';

const SOURCE = 'Rukavishnikov and Rukavishnikov, Symmetry 11 (2019) 54';
const paper = against(
  `${SOURCE}. Its Table 1 is in H1 and its Table 2 in a norm weighted by at most delta^nu, so they do not compare`,
);
const independent = against('An independent implementation on the same cropped meshes');
const theory = against(`Theory in ${SOURCE}`);

const RADIUS = 0.01375;
const SIZES = [74, 148, 296];
const CLASSICAL = { weightExponent: 0, basisExponent: 0 };

/** Table 1, and Table 2 by nu for s = lambda - 1 and for the optimal s. Its misprint 1.614e-5 is corrected. */
const ANGLES = [
  {
    name: '3 pi/2',
    omega: 1.5 * Math.PI,
    optimal: -0.35,
    classical: [0.2886, 0.198, 0.1358],
    weighted: {
      1.6: [
        [2.261e-4, 1.126e-4, 5.504e-5],
        [1.614e-4, 8.026e-5, 3.991e-5],
      ],
    },
  },
  {
    name: '5 pi/4',
    omega: 1.25 * Math.PI,
    optimal: -0.25,
    classical: [0.1622, 0.1017, 0.06377],
    weighted: {
      1.6: [
        [1.181e-4, 5.849e-5, 2.925e-5],
        [9.247e-5, 4.603e-5, 2.276e-5],
      ],
      1.9: [
        [3.32e-5, 1.651e-5, 8.234e-6],
        [2.605e-5, 1.293e-5, 6.437e-6],
      ],
    },
  },
  {
    name: '9 pi/8',
    omega: 1.125 * Math.PI,
    optimal: -0.125,
    classical: [0.06747, 0.0387, 0.0222],
    weighted: {
      1.6: [
        [6.02e-5, 2.993e-5, 1.495e-5],
        [4.493e-5, 2.233e-5, 1.104e-5],
      ],
    },
  },
];
/** At 3 pi / 2: classical, s = lambda - 1, and optimal s. */
const RECOMPUTED = {
  H1: [
    [0.28, 0.189, 0.129],
    [0.225, 0.142, 0.071],
    [0.181, 0.113, 0.072],
  ],
  W: [
    [2.01e-4, 9.67e-5, 3.66e-5],
    [1.8e-4, 8.09e-5, 5.67e-5],
    [1.56e-4, 6.47e-5, 4.54e-5],
  ],
};

/** The paper's Oseen problem with h = 2 / N. The error sits at the corner, so by default only |x|, |y| < 6/74 is meshed. */
function solved(omega: number, N: number, options: WeightedFlowOptions, cellsPerSide = (3 * N) / 74) {
  const [mesh, flow] = [sectorMesh(omega, 2 / N, cellsPerSide), cornerFlow(omega)];
  const exact = given(flow, { components: 6 });
  const [u, ...rows] = [0, 2, 4].map((k) => expression([exact.at(k), exact.at(k + 1)]));
  const w = exact.at(4).minus(exact.at(3)).times(0.95);
  using model = weightedFlow(mesh, { ...options, corner: [0, 0], radius: RADIUS, reaction: 1, rotation: w });
  const { velocity } = model.solve({
    force: u.plus(expression([u.at(1).negated(), u.at(0)]).times(w)),
    velocities: [{ facets: topology(mesh).exteriorFacets, value: (point) => flow(point).slice(0, 2) }],
  });
  const [e, slope] = [velocity.minus(u), grad(velocity).minus(rows)];
  const weight = pow(min(magnitude(position(mesh)), RADIUS), 2 * (options.weightExponent || 1.6));
  using squares = new Integral(
    mesh,
    expression([1, weight]).times(inner(e, e).plus(inner(slope, slope))),
    model.quadrature,
  );
  const [H1, W] = squares.total().map(Math.sqrt);
  const space = model.spaces.velocity;
  const shareWithin = (bound: number): number => {
    const errors = interpolate(space, e).filter((_, i) => i % 2 === 0);
    return errors.filter((error) => Math.abs(error) < bound).length / errors.length;
  };
  return { H1, W, shareWithin };
}

const rate = (errors: number[]): number => Math.log2(errors[0] / errors[errors.length - 1]) / (errors.length - 1);

const within = (label: string, computed: number, printed: number, factor: number): Finding =>
  paper.atMost(
    `${label}: ${computed.toPrecision(4)}, factor from the paper's ${printed}`,
    Math.max(computed / printed, printed / computed),
    factor,
  );

function* ofAngle(
  { name, omega, optimal, classical, weighted }: (typeof ANGLES)[number],
  sizes: number[],
): Iterable<Finding> {
  const [lambda, isL] = [cornerExponent(omega), omega > 4];
  const plain = sizes.map((N) => solved(omega, N, CLASSICAL));
  yield theory.near(`${name}, classical: rate in H1`, rate(plain.map(({ H1 }) => H1)), lambda, 0.05 / lambda);
  for (const [k, { H1, W }] of plain.entries()) {
    const label = `${name}, N = ${sizes[k]}, classical`;
    yield isL ? paper.near(`${label}, H1`, H1, classical[k], 0.1) : within(`${label}, H1`, H1, classical[k], 1.5);
    yield paper.reported(`${label}, weighted norm, beside the weighted method's`, W, weighted[1.6][1][k]);
  }
  const runs = [plain];
  for (const [nu, columns] of Object.entries(weighted)) {
    for (const [column, s] of [lambda - 1, optimal].entries()) {
      const errors = sizes.map((N) => solved(omega, N, { weightExponent: Number(nu), basisExponent: s }));
      const method = `nu = ${nu}, s = ${s.toFixed(3)}`;
      runs.push(errors);
      for (const [k, { H1, W }] of errors.entries()) {
        const label = `${name}, N = ${sizes[k]}, ${method}`;
        yield within(`${label}, weighted norm`, W, columns[column][k], isL ? 1.5 : 2);
        yield isL && s === optimal
          ? independent.atMost(`${label}, H1 over the classical`, H1 / plain[k].H1, 0.75)
          : paper.reported(`${label}, H1, beside the classical method's`, H1, classical[k]);
      }
      if (isL)
        yield paper.atLeast(
          `${name}, ${method}: mean rate, which the paper gives as 1`,
          rate(errors.map(({ W }) => W)),
          0.75,
        );
    }
  }
  for (const norm of isL ? (['H1', 'W'] as const) : []) {
    for (const [row, method] of ['classical', 's = lambda - 1', 'optimal s'].entries()) {
      for (const [k, N] of sizes.entries())
        yield independent.near(
          `${name}, N = ${N}, ${method}, ${norm}`,
          runs[row][k][norm],
          RECOMPUTED[norm][row][k],
          0.05,
        );
    }
  }
  const unweightedBasis = solved(omega, sizes[0], { basisExponent: 0 }).W;
  yield paper.atMost(`${name}: weighted norm at the optimal s over that at s = 0`, runs[2][0].W / unweightedBasis, 1);
}

/** The singular flow plus a uniform one, around a corner that is moved and turned, on unstructured meshes. */
function* beyondThePaper(): Iterable<Finding> {
  const [omega, c, s] = [1.5 * Math.PI, Math.cos(2), Math.sin(2)];
  const turned = ([x, y]: readonly number[], sense = 1): number[] => [c * x - sense * s * y, sense * s * x + c * y];
  const corners = [
    [1, 0],
    [1, 1],
    [-1, 1],
    [-1, -1],
    [0, -1],
    [0, 0],
  ];
  const coarse = triangulateOutline({ outline: corners.map((to) => ({ name: 'wall', to })), size: 0.5 });
  const meshes = [0, 1, 2].map(
    (times) => refineBarycentric(mapPoints(refined(coarse, times), (x) => turned(x).map((part) => part + 3))).mesh,
  );
  const flow = cornerFlow(omega);
  const local = (x: number[]): number[] =>
    flow(
      turned(
        x.map((part) => part - 3),
        -1,
      ),
    );
  const [known, R] = [
    given(local, { components: 6 }),
    expression([
      [c, -s],
      [s, c],
    ]),
  ];
  const gradient = dot(
    dot(
      R,
      [2, 4].map((k) => [known.at(k), known.at(k + 1)]),
    ),
    transpose(R),
  );
  const [classical, weighted] = [CLASSICAL, {}].map((options) =>
    meshes.slice(1).map((mesh) => {
      using model = weightedFlow(mesh, { ...options, viscosity: VISCOSITY });
      const value = (x: number[]): number[] => turned(local(x)).map((part) => part + 1);
      const { velocity } = model.solve({ velocities: [{ facets: topology(mesh).exteriorFacets, value }] });
      return l2Norm(mesh, grad(velocity).minus(gradient), model.quadrature);
    }),
  );
  const [label, lambda] = ['a turned corner, unstructured, delta = h', cornerExponent(omega)];
  yield theory.near(`${label}: classical rate in H1`, rate(classical), lambda, 0.05 / lambda);
  yield theory.atLeast(`${label}: weighted rate in H1`, rate(weighted), lambda - 0.05);
  yield theory.atMost(`${label}: H1 over the classical`, weighted[1] / classical[1], 0.75);

  const errors = stokesErrors(polynomialFlow(meshes[0], 2, 1), ({ mesh }, data) => {
    using model = weightedFlow(mesh, { ...CLASSICAL, viscosity: VISCOSITY });
    return model.solve(data);
  });
  yield isExact('classical', errors);
}

export const weightedFemCorner: Study = {
  name: 'weighted-fem-corner',
  title: 'Weighted finite elements at a re-entrant corner, beside classical ones in both norms',
  *run(size) {
    const [L] = ANGLES;
    for (const angle of size === 'full' ? ANGLES : [L])
      yield* ofAngle(angle, size === 'full' ? SIZES : SIZES.slice(0, 2));

    const mesh = sectorMesh(L.omega, 0.5, 2);
    using model = weightedFlow(mesh, CLASSICAL);
    const { velocity } = model.solve({ force: [position(mesh).at(1), 0] });
    yield theory.atMost('classical: |div u| in a closed domain', l2Norm(mesh, div(velocity)), 1e-9);
    yield* beyondThePaper();
    if (size === 'quick') return;

    const [direct, iterated] = [{}, { uzawa: {} }].map((options) => solved(L.omega, 74, options).H1);
    yield theory.near("H1 by Uzawa's iteration, beside the direct solve", iterated, direct, 1e-6);
    const table3 = [
      ['classical', CLASSICAL, 0.132],
      ['weighted', { weightExponent: 1.9, basisExponent: L.optimal }, 0.191],
    ] as const;
    for (const [label, options, printed] of table3) {
      const share = solved(L.omega, 74, options, 37).shareWithin(1e-5);
      yield paper.reported(`whole domain, N = 74, ${label}: share of nodes with an error below 1e-5`, share, printed);
    }
  },
};
