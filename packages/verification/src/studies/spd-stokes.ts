import { cos, div, exp, expression, grad, l2Norm, laplacian, position, sin, type Expression } from '@oseen/fem';
import { boxMesh, type BoxPattern, type Mesh } from '@oseen/geometry';
import { cg, symmetricEigen, toDense } from '@oseen/linalg';
import { spdStokes, type SpdStokesOptions } from '@oseen/models';
import { algebraicMultigrid } from '@oseen/preconditioners';
import { bentBox, refined, unstructuredSquare } from '../harness/irregular-meshes.js';
import { polynomialFlow, slantedWaves } from '../exact/manufactured.js';
import { converges, isExact, stokesErrors, VISCOSITY, type StokesSolve } from '../harness/model-checks.js';
import { against, type Finding, type Study } from '../study.js';

const SOURCE = 'Duan, Tan, Yang and You, An SPD stabilized finite element method for Stokes equations';
const paper = against(`${SOURCE}, Tables 1-2`);
const irreproducible = against(`${SOURCE}, Tables 3-6, which do not follow from the conventions that give Tables 1-2`);
const independent = against('An independent implementation, with the conventions of Tables 1-2');
const theory = against(`Theory in ${SOURCE}`);

const COLUMNS = ['u1 L2', 'u2 L2', 'p L2', 'u1 H1', 'p H1'];
/** By 1 / h. */
const Q1_Q1: Record<number, number[]> = {
  4: [3.47798e-1, 3.325297e-1, 3.799489, 1.591977, 14.03737],
  8: [2.423516e-1, 2.385534e-1, 2.995609, 1.113779, 10.42898],
  16: [1.241632e-1, 1.23636e-1, 1.626164, 5.78295e-1, 5.594013],
  32: [4.427169e-2, 4.422725e-2, 6.05693e-1, 2.143727e-1, 2.169811],
  64: [1.27872e-2, 1.278437e-2, 1.820639e-1, 6.813399e-2, 7.504583e-1],
};
/** By the pressure's degree. */
const Q2 = [
  {
    m: 2,
    printed: [1.501849e-4, 1.508731e-4, 7.028019e-3, 5.287807e-3, 4.676084e-1],
    printedAt32: [1.299041e-5, 1.305165e-5, 1.234097e-3, 1.067474e-3, 2.149591e-1],
    recomputed: [4.8951e-4, 4.8948e-4, 1.4505e-2, 5.4723e-3, 4.2825e-1],
  },
  {
    m: 1,
    printed: [4.63026e-4, 2.156166e-4, 1.582979e-2, 6.182536e-3, 1.661126],
    printedAt32: [2.777557e-5, 2.192604e-5, 3.533364e-3, 1.117043e-3, 8.255476e-1],
    recomputed: [3.2537e-4, 5.9963e-4, 1.9712e-2, 5.5032e-3, 1.6504],
  },
];

/** The columns of the tables, for the paper's solution, whose divergence is not zero. */
function errors(n: number, options: SpdStokesOptions, pattern: BoxPattern = 'tensor'): number[] {
  const mesh = boxMesh({ size: [1, 1], cells: [n, n], pattern });
  const [x, y] = [0, 1].map((axis) => position(mesh).at(axis).times(Math.PI));
  const [u, p] = [expression([1, 1]).times(sin(x).times(sin(y))), cos(x).times(exp(y))];
  using model = spdStokes(mesh, options);
  const { velocity, pressure } = model.solve({ force: grad(p).minus(laplacian(u)), divergence: div(u) });
  const [e, ep] = [velocity.minus(u), pressure.minus(p)];
  const L2 = (f: Expression): number => l2Norm(mesh, f, { degree: 9 });
  const H1 = (f: Expression): number => Math.hypot(L2(f), L2(grad(f)));
  return [L2(e.at(0)), L2(e.at(1)), L2(ep), H1(e.at(0)), H1(ep)];
}

function* orders(label: string, coarse: number[], fine: number[]): Iterable<Finding> {
  for (const [column, least] of [
    [0, 2.8],
    [3, 1.9],
    [2, 1.9],
  ])
    yield theory.atLeast(`${label}: order of ${COLUMNS[column]}`, Math.log2(coarse[column] / fine[column]), least);
}

/** Looks at the matrix that CG is given. */
function* spectrum(label: string, options: SpdStokesOptions): Iterable<Finding> {
  let [size, entries]: [number, Float64Array] = [0, new Float64Array(0)];
  const solver: typeof cg = (A, ...rest) => {
    [size, entries] = [A.rows, toDense(A)];
    return cg(A, ...rest);
  };
  // Multigrid has a second grid from this size on.
  errors(options.auxiliaryInverse ? 14 : 3, { ...options, solver });
  const { values } = symmetricEigen(size, entries);
  const top = Math.max(...values);
  const mirrored = (k: number): number => entries[(k % size) * size + Math.floor(k / size)];
  const skew = entries.reduce((most, value, k) => Math.max(most, Math.abs(value - mirrored(k))), 0);
  yield theory.atMost(`${label}: asymmetry of the operator`, skew / top, 1e-12);
  yield theory.near(
    `${label}: eigenvalues that are not positive`,
    values.filter((value) => value < 1e-10 * top).length,
    1,
    0,
  );
}

const solving =
  (options: SpdStokesOptions): StokesSolve =>
  ({ mesh }, data) => {
    using model = spdStokes(mesh, options);
    return model.solve({ ...data, viscosity: VISCOSITY, tolerance: 1e-13 });
  };

function* beyondThePaper(full: boolean): Iterable<Finding> {
  const meshes: [string, Mesh, [number, number]][] = [
    ['P3-P1', bentBox(2, 3), [3, 1]],
    ['Q1-Q2 on distorted cells', bentBox(2, 3, 'tensor'), [1, 2]],
    ['P2-P1 in 3D', bentBox(3, 2), [2, 1]],
    ['Q1-Q1 in 3D', bentBox(3, 2, 'tensor'), [1, 1]],
  ];
  for (const [label, mesh, degrees] of full ? meshes : meshes.slice(0, 3)) {
    for (const stabilization of ['residuals', 'bubbles'] as const) {
      const open = mesh.boundaries[1].facets;
      const errors = stokesErrors(polynomialFlow(mesh, ...degrees), solving({ degrees, stabilization, open }), open);
      yield isExact(`${label}, ${stabilization}, one side open`, errors);
    }
  }
  const waves = [1, 2].map((times) =>
    stokesErrors(slantedWaves(refined(unstructuredSquare(0.25), times)), solving({})),
  );
  yield* converges('P2-P1, unstructured', waves, { velocity: 2.8, gradient: 1.9, pressure: 1.9 });
}

export const spdStokesStudy: Study = {
  name: 'spd-stokes',
  title: 'Stokes flow as a symmetric positive definite system, in a discrete H^-1 norm',
  *run(size) {
    for (const n of size === 'full' ? [4, 8, 16, 32, 64] : [4, 8, 16]) {
      for (const [k, error] of errors(n, { degrees: [1, 1] }).entries())
        yield paper.near(`Q1-Q1, 1/h = ${n}: ${COLUMNS[k]}`, error, Q1_Q1[n][k], 1e-3);
    }
    for (const { m, printed, printedAt32, recomputed } of Q2) {
      const [coarse, fine] = [16, 32].map((n) => errors(n, { degrees: [2, m] }));
      for (const [k, error] of coarse.entries()) {
        const label = `Q2-Q${m}, 1/h = 16: ${COLUMNS[k]}`;
        yield independent.near(label, error, recomputed[k], 0.01);
        yield k < 3
          ? irreproducible.atMost(
              `${label}, factor from the paper's ${printed[k]}`,
              Math.max(error / printed[k], printed[k] / error),
              4,
            )
          : irreproducible.near(`${label}, beside the paper`, error, printed[k], 0.15);
      }
      for (const [k, error] of fine.entries())
        yield irreproducible.reported(`Q2-Q${m}, 1/h = 32: ${COLUMNS[k]}`, error, printedAt32[k]);
      yield* orders(`Q2-Q${m}`, coarse, fine);
    }

    // The paper has no figures for these.
    const variants: [string, SpdStokesOptions][] = [
      ['a V-cycle for K^-1', { auxiliaryInverse: algebraicMultigrid }],
      ['the lumped full product', { innerProduct: 'full', lumped: true }],
      ['bubbles', { stabilization: 'bubbles' }],
    ];
    for (const [label, options] of variants) {
      yield* spectrum(`Q1-Q1 with ${label}`, { ...options, degrees: [1, 1] });
      if (size === 'quick') continue;
      yield* orders(`P2-P1 with ${label}`, errors(16, options, 'diagonal'), errors(32, options, 'diagonal'));
    }
    yield theory.near(
      "Q2-Q1: p L2 by CG, beside the sparse system's",
      errors(4, {})[2],
      errors(4, { solver: 'direct' })[2],
      1e-7,
    );
    yield* beyondThePaper(size === 'full');
  },
};
