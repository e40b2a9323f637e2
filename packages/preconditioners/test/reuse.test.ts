import { heapUsage } from '@oseen/kernels';
import {
  diagonalMatrix,
  gmres,
  lowRank,
  lu,
  SingularMatrixError,
  sumOf,
  fromTriplets,
  blockMatrix,
  transpose,
} from '@oseen/linalg';
import {
  automaticReuse,
  blockTriangular,
  fixedInterval,
  ManagedPreconditioner,
  woodbury,
} from '@oseen/preconditioners';
import { maxDifference, randomVector } from '@oseen/tools/testing';
import { expect, test } from 'vitest';

const report = (iterations, converged = true) => ({
  converged,
  status: converged ? 'converged' : 'iteration limit',
  iterations,
  residual: 1e-4,
  history: [1, 1e-4],
});

/** The work of 400 solves whose iterations grow by `slope` for each solve since the last refresh. */
function work(policy, slope, refresh) {
  let [total, age] = [0, 0];
  for (let solve = 0; solve < 400; solve++) {
    const { action } = solve === 0 ? { action: 'rebuild' } : policy.decide({ refresh, rebuild: Infinity });
    age = action === 'keep' ? age + 1 : 0;
    const iterations = Math.round(10 + slope * age);
    policy.record(action, report(iterations));
    total += iterations + (action === 'keep' ? 0 : refresh);
  }
  return total;
}

test.each([
  [0, 5],
  [0.1, 5],
  [1, 5],
  [0.3, 60],
  [2, 60],
  [40, 5],
])(
  'with %d iterations lost per solve and a refresh worth %d, automatic reuse is within a twentieth of any interval',
  (slope, cost) => {
    const best = Math.min(...Array.from({ length: 100 }, (_, k) => work(fixedInterval(k + 1), slope, cost)));
    expect(work(automaticReuse(), slope, cost)).toBeLessThan(1.05 * best);
  },
);

test('a structure that refreshing no longer helps is rebuilt', () => {
  const policy = automaticReuse();
  policy.record('rebuild', report(10));
  const actions = Array.from({ length: 12 }, () => {
    const { action } = policy.decide({ refresh: 5, rebuild: 50 });
    policy.record(action, report(40));
    return action;
  });
  expect(actions.slice(0, actions.indexOf('rebuild') + 1)).toEqual(['keep', 'refresh', 'keep', 'keep', 'rebuild']);
});

function fake(name, log) {
  const build = () => {
    log.push(`build ${name}`);
    return { name, refresh: () => log.push(`refresh ${name}`), [Symbol.dispose]: () => log.push(`free ${name}`) };
  };
  return { name, build };
}

test('a failure is retried on fresh values, then on sturdier kinds, and later the cheap kind gets its turn again', () => {
  const log = [];
  const singular = {
    name: 'singular',
    build() {
      throw new SingularMatrixError(0);
    },
  };
  using managed = new ManagedPreconditioner([fake('cheap', log), singular, fake('sturdy', log)], fixedInterval(1000));
  managed.solve(() => report(5));
  const { iterations, preparations } = managed.solve(({ name }) => report(7, name === 'sturdy'));
  expect(log).toEqual(['build cheap', 'refresh cheap', 'free cheap', 'build sturdy']);
  expect(iterations).toBe(21);
  expect(preparations.map(({ action }) => action)).toEqual(['keep', 'refresh', 'rebuild', 'rebuild']);
  const later = Array.from({ length: 40 }, () => managed.solve(() => report(5)).preparations[0].preconditioner);
  expect([later[0], later.at(-1)]).toEqual(['sturdy', 'cheap']);
});

test('when every kind fails, the report says so', () => {
  using managed = new ManagedPreconditioner([fake('only', [])]);
  expect(managed.solve(() => report(3, false)).report.converged).toBe(false);
});

test("Woodbury's formula stays exact as the weights change", () => {
  {
    const A = diagonalMatrix(randomVector(6).map((value) => 3 + value));
    const vector = (seed) => ({ indices: Int32Array.of(0, 2, 5), values: randomVector(3, seed) });
    const terms = [1, 3].map((seed) => ({ left: vector(seed), right: vector(seed + 1), weight: 0 }));
    using inverse = woodbury(lu(A), terms);
    for (const weights of [
      [0, 0],
      [2, 0],
      [1e4, -3],
    ]) {
      terms.forEach((term, k) => (term.weight = weights[k]));
      const [x, b, y] = [randomVector(6, 9), new Float64Array(6), new Float64Array(6)];
      sumOf([A, lowRank(6, terms)]).apply(x, b);
      inverse.apply(b, y);
      expect(maxDifference(x, y)).toBeLessThan(1e-10);
    }
  }
  expect(heapUsage().used).toBe(0);
});

test('with exact parts, the block-triangular preconditioner takes two iterations', () => {
  const d = randomVector(8).map((value) => 2 + value);
  const entries = [...randomVector(24, 2)].map((value, k) => [k % 3, Math.floor(k / 3), value]);
  using B = fromTriplets(3, 8, entries);
  using G = transpose(B);
  using S = fromTriplets(
    3,
    3,
    entries.flatMap(([i, k, a]) => entries.flatMap(([j, l, b]) => (k === l ? [[i, j, (a * b) / d[k]]] : []))),
  );
  using schur = lu(S);
  const preconditioner = blockTriangular({ first: diagonalMatrix(d.map((value) => 1 / value)), coupling: G, schur });
  const K = blockMatrix([
    [diagonalMatrix(d), G],
    [B, undefined],
  ]);
  expect(gmres(K, randomVector(11, 3), new Float64Array(11), { preconditioner })).toMatchObject({
    converged: true,
    iterations: 2,
  });
});
