import { loops } from '@oseen/kernels/internal';
import { maxDifference, randomVector } from '@oseen/tools/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const AXES = [0, 1, 2];
const sum = (items, term) => items.reduce((total, item) => total + term(item), 0);
const range = (count) => [...Array(count).keys()];
const corners = range(8).map((corner) => AXES.map((axis) => (corner >> axis) & 1));

/** Plain stencils, one vertex at a time. */
function plainLattice(cells) {
  const h = [0.3, 0.5, 0.7];
  const s = [1, cells[0] + 1, (cells[0] + 1) * (cells[1] + 1)];
  const n = s[2] * (cells[2] + 1);
  const place = (v, a) => Math.floor(v / s[a]) % (cells[a] + 1);
  const offset = (corner) => sum(AXES, (a) => corner[a] * s[a]);
  const where = (holds) => (value) => range(n).map((v) => (AXES.every((a) => holds(place(v, a), a)) ? value(v) : 0));
  const upwind = (f, v, a, wind) => {
    const back = wind > 0 ? -s[a] : s[a];
    const nextToWall = place(v, a) === (wind > 0 ? 1 : cells[a] - 1);
    const difference = nextToWall ? f[v] - f[v + back] : 1.5 * f[v] - 2 * f[v + back] + 0.5 * f[v + 2 * back];
    return (Math.abs(wind) * difference) / h[a];
  };
  const cornerSum = (f, low, a) => sum(corners, (corner) => ((2 * corner[a] - 1) * f[low + offset(corner)]) / 4 / h[a]);
  const jump = (q, c, a, side) => (place(c, a) === (side > 0 ? cells[a] - 1 : 0) ? 0 : q[c] - q[c + side * s[a]]);
  return {
    n,
    s,
    place,
    lattice: Float64Array.of(...cells, ...h.map((spacing) => 1 / spacing)),
    split: (x) => range(x.length / n).map((c) => x.subarray(c * n, (c + 1) * n)),
    inside: where((i, a) => i > 0 && i < cells[a]),
    atCells: where((i, a) => i < cells[a]),
    laplacian: (f, v) => sum(AXES, (a) => (f[v - s[a]] - 2 * f[v] + f[v + s[a]]) / h[a] ** 2),
    central: (f, v, a) => (f[v + s[a]] - f[v - s[a]]) / 2 / h[a],
    advection: (u, f, v) => sum(AXES, (a) => upwind(f, v, a, u[a][v])),
    gradient: (q, v, a) => cornerSum(q, v - offset([1, 1, 1]), a),
    constraint: (x, c, alpha) =>
      sum(AXES, (a) => cornerSum(x[a], c, a) + alpha * (jump(x[3], c, a, 1) + jump(x[3], c, a, -1))),
  };
}

function forAnyLattice(check) {
  const count = fc.integer({ min: 2, max: 7 });
  const property = (cells, tasks, seed) =>
    check(plainLattice(cells), tasks, (size) => randomVector(size, seed++), cells);
  fc.assert(fc.property(fc.tuple(count, count, count), fc.integer({ min: 1, max: 5 }), fc.nat(1e6), property), {
    numRuns: 30,
  });
}

/** The kernel must overwrite all of its result. */
function expectResult(expected, kernel) {
  const y = new Float64Array(expected.length).fill(NaN);
  kernel(y);
  expect(y.every(Number.isFinite)).toBe(true);
  expect(maxDifference(y, expected)).toBeLessThan(1e-12);
}

test('the VVH operators equal their plain twins', () => {
  forAnyLattice((plain, tasks, random) => {
    const { n, lattice, split, inside, atCells, laplacian, central, advection, gradient, constraint } = plain;
    const [unknown, frozen] = [random(4 * n), random(3 * n)];
    const [x, f] = [split(unknown), split(frozen)];
    const saddlePoint = (term) => [
      ...AXES.flatMap((a) => inside((v) => -0.2 * laplacian(x[a], v) + term(a, v) + gradient(x[3], v, a))),
      ...atCells((c) => constraint(x, c, 0.6)),
    ];
    const lamb = (a, v) => f[(a + 1) % 3][v] * x[(a + 2) % 3][v] - f[(a + 2) % 3][v] * x[(a + 1) % 3][v];
    const deformation = (a, v) => advection(f, x[a], v) + sum(AXES, (b) => f[b][v] * central(x[b], v, a));
    expectResult(saddlePoint(lamb), (y) => loops.vvh.momentum(tasks, lattice, 0.2, 0.6, frozen, unknown, y));
    expectResult(saddlePoint(deformation), (y) => loops.vvh.vorticity(tasks, lattice, 0.2, 0.6, frozen, unknown, y));

    const heat = inside((v) => -0.2 * laplacian(x[0], v) + advection(f, x[0], v));
    expectResult(heat, (y) => loops.vvh.heat(tasks, lattice, 0.2, frozen, x[0], y));
    const diffusion = inside((v) => -0.2 * laplacian(x[0], v));
    expectResult(diffusion, (y) => loops.vvh.diffusion(tasks, lattice, 0.2, x[0], y));
    const corrected = AXES.flatMap((a) => inside((v) => x[a][v] - 3 * gradient(x[3], v, a)));
    expectResult(corrected, (y) => loops.vvh.addGradient(tasks, lattice, -3, unknown, y));
  });
});

test('buoyancy and its curl equal their plain twins', () => {
  forAnyLattice(({ n, lattice, inside, central }, tasks, random) => {
    const [T, up] = [random(n), random(3)];
    const force = (a, v) => (T[v] - 0.4) * up[a];
    const curl = (a, v) => central(T, v, (a + 1) % 3) * up[(a + 2) % 3] - central(T, v, (a + 2) % 3) * up[(a + 1) % 3];
    [force, curl].forEach((term, isCurl) => {
      const expected = AXES.flatMap((a) => inside((v) => 1 + term(a, v)));
      expectResult(expected, (y) => {
        y.set(AXES.flatMap(() => inside(() => 1)));
        loops.vvh.buoyancy(tasks, lattice, isCurl, up, 0.4, T, y);
      });
    });
  });
});

test('the multigrid sweeps equal their plain twins', () => {
  forAnyLattice(({ n, s, place, lattice, inside }, tasks, random, cells) => {
    const tables = cells.map((count) => random(2 * (count + 1)).map((value) => 2 + value));
    const [b, x] = [random(n), random(n)];
    const behind = (v, a) => tables[a][place(v, a)];
    const ahead = (v, a) => tables[a][cells[a] + 1 + place(v, a)];
    const product = (v) => sum(AXES, (a) => behind(v, a) * (x[v] - x[v - s[a]]) + ahead(v, a) * (x[v] - x[v + s[a]]));
    const diagonal = (v) => sum(AXES, (a) => behind(v, a) + ahead(v, a));
    expectResult(inside(product), (y) => loops.lattice.sweep(tasks, lattice, ...tables, 0, b, x, y));
    const swept = inside((v) => x[v] + (0.8 * (b[v] - product(v))) / diagonal(v));
    expectResult(swept, (y) => loops.lattice.sweep(tasks, lattice, ...tables, 0.8, b, x, y));
    const first = inside((v) => (0.8 * b[v]) / diagonal(v));
    expectResult(first, (y) => loops.lattice.firstSweep(tasks, lattice, ...tables, 0.8, b, y));
  });
});

test('the two transfers together are a product of three', () => {
  forAnyLattice(({ n, s, place }, tasks, random, cells) => {
    const [from, to] = [[5, 4, 6], cells.map((count) => count + 1)];
    const taps = [2, 3, 4];
    const first = AXES.map((a) => Int32Array.from(range(to[a]), (i) => i % (from[a] - taps[a] + 1)));
    const weights = AXES.map((a) => random(taps[a] * to[a]));
    const x = random(5 * 4 * 6);
    const along = (v, a, source) =>
      a < 0
        ? x[source]
        : sum(range(taps[a]), (t) => {
            const i = place(v, a);
            return weights[a][taps[a] * i + t] * along(v, a - 1, source * from[a] + first[a][i] + t);
          });
    const [alongX, alongY, alongZ] = AXES.map((a) => [taps[a], first[a], weights[a]]);
    const expected = range(n).map((v) => along(v, 2, 0));
    expectResult(expected, (y) => {
      const half = new Float64Array(s[1] * from[1] * from[2]);
      loops.lattice.transferAlong(tasks, from[1] * from[2], from[0], to[0], ...alongX, x, half);
      loops.lattice.transferAcross(tasks, to[0], from[1], to[1], to[2], ...alongY, ...alongZ, half, y);
    });
  });
});
