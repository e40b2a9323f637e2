import { Arena, heapUsage } from '@oseen/kernels';
import * as linalg from '@oseen/linalg';
import type { Inverse, IterativeMethod, Matrix, Operator, SparseMatrix } from '@oseen/linalg';
import * as library from '@oseen/preconditioners';
import { gridMatrix, randomVector, relativeResidual } from '@oseen/tools/testing';
import { describe, expect, test } from 'vitest';
import { gridPoints, inBoxes } from './support/boxes.js';
import { applied, forComponents, oseenSystem, tensor } from './support/problems.js';

/** What a solver may ask of a matrix and its preconditioner. */
type Trait = 'symmetric' | 'definite matrix' | 'definite' | 'linear' | 'contracts';

const { cg, minres, gmres, bicgstab, richardson, toCsr } = linalg;
const withDeflation =
  (method: typeof cg): IterativeMethod =>
  (A, b, x, options) =>
    method(A, b, x, { ...options, deflation: [1, 2].map((seed) => randomVector(b.length, seed)) });

const SOLVERS: Record<string, [IterativeMethod, ...Trait[]]> = {
  cg: [cg, 'definite matrix', 'definite'],
  'deflated cg': [withDeflation(cg), 'definite matrix', 'definite'],
  minres: [minres, 'symmetric', 'definite'],
  'augmented minres': [withDeflation(minres), 'symmetric', 'definite'],
  gmres: [gmres, 'linear'],
  'deflated gmres': [withDeflation(gmres), 'linear'],
  fgmres: [(A, b, x, options) => gmres(A, b, x, { ...options, flexible: true })],
  bicgstab: [bicgstab, 'linear'],
  richardson: [richardson, 'contracts'],
};

type Preconditioners = Record<string, [Operator | undefined, ...Trait[]]>;

interface Problem {
  readonly matrix: Matrix;
  readonly traits: Trait[];
  /** Its values may be changed before a refresh. */
  readonly varying: SparseMatrix;
  readonly preconditioners: Preconditioners;
}

type Own = <T extends Inverse>(inverse: T) => T;

const SIDE = 15;
const hat = () => toCsr(tensor(interpolation(), interpolation()));

function interpolation(): linalg.Entries {
  const columns = SIDE >> 1;
  return {
    rows: SIDE,
    columns,
    forEachEntry(visit) {
      for (let j = 0; j < columns; j++) [0.5, 1, 0.5].forEach((weight, k) => visit(2 * j + k, j, weight));
    },
  };
}

function general(own: Own, A: Matrix): Preconditioners {
  return {
    none: [undefined, 'definite', 'linear'],
    ilu2: [own(library.ilu2(A)), 'linear'],
    lu: [own(linalg.lu(A)), 'linear', 'contracts'],
    'lu in single precision': [own(linalg.lu(A, { precision: 'single' })), 'contracts'],
    schwarz: [own(library.schwarz(A))],
    'schwarz around lu': [own(library.schwarz(A, { local: linalg.lu })), 'linear'],
    'an inner gmres': [linalg.innerSolve(gmres, A, { tolerance: 0.1 }), 'contracts'],
  };
}

function scalar(arena: Arena, own: Own, peclet: number): Problem {
  const A = arena.own(toCsr(gridMatrix({ points: [SIDE, SIDE], peclet })));
  const sound: Trait[] = ['definite', 'linear', 'contracts'];
  const preconditioners: Preconditioners = {
    ...general(own, A),
    jacobi: [own(library.jacobi(A)), 'definite', 'linear'],
    ilu0: [own(library.ilu0(A)), 'contracts'],
    amg: [own(library.algebraicMultigrid(A)), ...sound],
    'amg with ilu0': [own(library.algebraicMultigrid(A, { smoother: 'ilu0' })), 'contracts'],
    'geometric W-cycle': [own(library.geometricMultigrid(A, [arena.own(hat())], { cycle: 'W' })), ...sound],
    bdd: [own(library.bdd(inBoxes(A, 2))), 'definite', 'linear'],
    bddc: [own(library.bddc(inBoxes(A, 2))), 'definite', 'linear'],
  };
  if (peclet > 0) return { matrix: A, varying: A, traits: [], preconditioners };
  preconditioners.cholesky = [own(linalg.cholesky(A)), ...sound];
  preconditioners['incomplete Cholesky'] = [own(library.incompleteCholesky(A)), ...sound];
  const additive = own(library.schwarz(A, { symmetric: true, local: library.incompleteCholesky }));
  preconditioners['additive schwarz'] = [additive, 'definite', 'linear'];
  for (const variant of ['bpx', 'amg', 'dd'] as const)
    preconditioners[`structuring, ${variant}`] = [
      own(library.structuring(A, { ...gridPoints(SIDE), variant })),
      'definite',
      'linear',
    ];
  return { matrix: A, varying: A, traits: ['symmetric', 'definite matrix'], preconditioners };
}

function saddlePoint(arena: Arena, own: Own, peclet: number): Problem {
  const { B: constraint, gradient: coupling } = oseenSystem(arena, 9);
  const A = arena.own(forComponents(2, gridMatrix({ points: [9, 9], peclet })));
  const matrix = linalg.blockMatrix([[A, coupling], [constraint]]);
  const symmetric = peclet === 0;
  const first = own(library.algebraicMultigrid(A));
  const mass = arena.own(toCsr(gridMatrix({ points: [9, 9], neumann: true, reaction: 12 })));
  mass.values.forEach((value, k) => (mass.values[k] = Math.abs(value) / 20));
  const step = new Float64Array(81).fill(1).fill(-0.5, 27);
  const schurs = {
    mass: own(linalg.cholesky(mass)),
    'lumped mass': own(library.lumpedInverse(mass)),
    interface: own(library.interfaceSchur({ mass, weightedMass: mass, step })),
  };
  const preconditioners = general(own, matrix);
  for (const [name, schur] of Object.entries(schurs)) {
    const parts = { first, schur, coupling, constraint };
    preconditioners[`block diagonal, ${name}`] = [library.blockDiagonal([first, schur]), 'definite', 'linear'];
    preconditioners[`block triangular, ${name}`] = [library.blockTriangular(parts), 'linear'];
    preconditioners[`uzawa, ${name}`] = [library.inexactUzawa(parts, { symmetric }), 'contracts'];
  }
  return { matrix, varying: A, traits: symmetric ? ['symmetric'] : [], preconditioners };
}

describe.each([
  ['diffusion', scalar, 0],
  ['convection', scalar, 0.5],
  ['Stokes flow', saddlePoint, 0],
  ['Oseen flow', saddlePoint, 0.3],
] as const)('%s', (_, make, peclet) => {
  /** Gives each pair that suits to `check`, before and after a change of the matrix and a refresh. */
  function forEachPair(check: (name: string, matrix: Matrix, solve: (b: Float64Array) => Result) => void, poison = 0) {
    const before = heapUsage().used;
    {
      using arena = new Arena();
      const inverses: Inverse[] = [];
      const own: Own = (inverse) => (inverses.push(inverse), arena.own(inverse));
      const { matrix, traits, varying, preconditioners } = make(arena, own, peclet);
      for (const pass of ['built', 'refreshed']) {
        varying.values[0] += poison;
        for (const [solver, [method, ...needs]] of Object.entries(SOLVERS)) {
          for (const [name, [preconditioner, ...offers]] of Object.entries(preconditioners)) {
            if (!needs.every((need) => traits.includes(need) || offers.includes(need))) continue;
            check(`${solver} with ${name}, ${pass}`, matrix, (b) => {
              const x = new Float64Array(b.length);
              return { x, ...method(matrix, b, x, { preconditioner, tolerance: 1e-9, maxIterations: 3000 }) };
            });
          }
        }
        if (poison !== 0) break;
        linalg.scale(3, varying.values);
        for (const inverse of inverses) inverse.refresh();
      }
    }
    expect(heapUsage().used).toBe(before);
  }

  test('every solver converges with every preconditioner that suits it', () => {
    let pairs = 0;
    forEachPair((name, matrix, solve) => {
      const b = applied(matrix, randomVector(matrix.rows, ++pairs));
      const { status, x } = solve(b);
      expect(status, name).toBe('converged');
      expect(relativeResidual(matrix, b, x), name).toBeLessThan(1.001e-9);
    });
    expect(pairs).toBeGreaterThan(60);
  });

  test('each pair names a NaN in the matrix, and leaves x finite', () => {
    forEachPair((name, matrix, solve) => {
      const { status, x } = solve(randomVector(matrix.rows));
      expect([status, x.every(Number.isFinite)], name).toEqual(['not finite', true]);
    }, NaN);
  });
});

type Result = linalg.SolveReport & { x: Float64Array };
