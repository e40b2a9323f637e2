import {
  cellBoundaries,
  cellDiameter,
  cos,
  curl,
  discontinuous,
  div,
  dot,
  expression,
  functionSpace,
} from '@oseen/fem';
import { grad, interpolate, l2Norm, laplacian, normal, position, pow, sin, sqrt, type Expression } from '@oseen/fem';
import { boxMesh, topology } from '@oseen/geometry';
import { hdgStokes, type HdgStokesOptions } from '@oseen/models';
import { bentBox, refined, unstructuredSquare } from '../harness/irregular-meshes.js';
import { polynomialFlow, slantedWaves } from '../exact/manufactured.js';
import { converges, isExact, stokesErrors, VISCOSITY, type StokesSolve } from '../harness/model-checks.js';
import { against, type Finding, type Study } from '../study.js';

const SOURCE =
  'Barrenechea, Bosy and Dolean, Stabilised hybrid discontinuous Galerkin methods for the Stokes problem with non-standard boundary conditions (2018)';
const paper = against(`${SOURCE}, Table 1`);
const irreproducible = against(
  `${SOURCE}, Table 1, whose Q1 columns cannot come from its (2.2): that has the baseline's solution`,
);
const independent = against('An independent implementation');
const theory = against(`Theory in ${SOURCE}`);

/** Errors of the pressure by 1 / h, for epsilon = -1 and 1. The last column is as printed, with its rows out of order. */
const BASELINE: Record<number, number[]> = {
  4: [0.082775, 0.084875],
  8: [0.04262, 0.043313],
  16: [0.021357, 0.021513],
  32: [0.010676, 0.010707],
  64: [0.00534, 0.005346],
};
const STABILISED: Record<number, number[]> = {
  4: [0.04179, 0.047488],
  8: [0.0205, 0.009449],
  16: [0.008338, 0.003516],
  32: [0.003083, 0.001269],
  64: [0.001105, 0.002171],
};
const RECOMPUTED: Record<number, { p: number; u: number[]; continuous: number; averaged: number } | undefined> = {
  4: { p: 0.075709, u: [3.48e-4, 1.398e-4], continuous: 0.029008, averaged: 0.069605 },
  8: { p: 0.038231, u: [6.233e-5, 3.75e-5], continuous: 0.010962, averaged: 0.028307 },
  16: { p: 0.019167, u: [1.195e-5, 9.594e-6], continuous: 0.004036, averaged: 0.010946 },
};

/** The paper's problem, with a normal stress on all sides. `shifted` adds x^2 y to its pressure. */
function solved(cells: number, options: HdgStokesOptions, shifted = false) {
  const { degree: k = 1 } = options;
  const tau = 3 * k * (k + 1);
  const mesh = boxMesh({ size: [1, 1], cells: [cells, cells], pattern: 'diagonal' });
  const [x, y] = [0, 1].map((axis) => position(mesh).at(axis));
  const hump = (s: Expression): Expression =>
    sin(pow(s, 2)).times(
      cos(pow(s.minus(1), 2))
        .negated()
        .plus(1),
    );
  const u = curl(hump(x).times(hump(y)));
  const p = sin(x.times(y))
    .over(cos(x.times(y)))
    .plus(shifted ? pow(x, 2).times(y) : 0);
  const [n, facets] = [normal(mesh), topology(mesh).exteriorFacets];
  using model = hdgStokes(mesh, { pressure: 'baseline', ...options, penalty: tau, freeNormal: facets });
  const { velocity, tangential, pressure } = model.solve({
    force: grad(p).minus(laplacian(u)),
    tractions: [{ facets, value: n.times(p).negated() }],
  });
  const [e, h, sides] = [velocity.minus(u), cellDiameter(mesh), cellBoundaries(mesh)];
  const slip = dot(velocity, expression([n.at(1).negated(), n.at(0)])).minus(tangential);
  const atNodes = (f: Expression): Float64Array => interpolate(functionSpace(mesh, discontinuous(k)), f);
  return {
    values: velocity.values,
    u: l2Norm(mesh, e, { degree: 8 }),
    p: l2Norm(mesh, pressure.minus(p), { degree: 8 }),
    pressures: () => atNodes(pressure),
    divergence: () => largest(atNodes(div(velocity))),
    energy: () =>
      Math.hypot(
        l2Norm(mesh, grad(e), { degree: 6 }),
        l2Norm(mesh, dot(grad(e), n).times(sqrt(h)), { facets: sides, degree: 6 }),
        Math.sqrt(tau) * l2Norm(mesh, slip.over(sqrt(h)), { facets: sides, degree: 2 * k - 1 }),
      ),
  };
}

const largest = (values: Float64Array): number => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
const gap = (a: Float64Array, b: Float64Array): number => largest(a.map((value, i) => value - b[i]));

const solving =
  (options: HdgStokesOptions): StokesSolve =>
  ({ mesh }, data) => {
    using model = hdgStokes(mesh, { ...options, viscosity: VISCOSITY, pressure: 'baseline' });
    return model.solve(data);
  };

function* beyondThePaper(): Iterable<Finding> {
  const mesh = bentBox(2, 3);
  const side = mesh.boundaries[1].facets;
  const conditions: [string, HdgStokesOptions][] = [
    ['TVNF', { degree: 1, freeNormal: side }],
    ['NVTF', { degree: 2, freeTangent: side }],
    ['a traction', { degree: 3, freeNormal: side, freeTangent: side, epsilon: 1 }],
  ];
  for (const [label, { degree = 1, ...options }] of conditions) {
    const errors = stokesErrors(polynomialFlow(mesh, degree, degree - 1), solving({ degree, ...options }), side);
    yield isExact(`k = ${degree}, ${label} on one side`, errors);
  }
  for (const k of [1, 2]) {
    const waves = [1, 2].map((times) =>
      stokesErrors(slantedWaves(refined(unstructuredSquare(0.25), times)), solving({ degree: k })),
    );
    yield* converges(`k = ${k}, unstructured`, waves, { velocity: k + 0.9, gradient: k - 0.05, pressure: k - 0.05 });
  }
}

export const stabilisedHdg: Study = {
  name: 'stabilised-hdg',
  title: 'Hybrid DG with a divergence-free velocity, under a given normal stress',
  *run(size) {
    const sizes = size === 'full' ? [4, 8, 16, 32, 64] : [8, 16, 32];
    for (const [column, epsilon] of [-1, 1].entries()) {
      const runs = sizes.map((n) => solved(n, { epsilon }));
      for (const [k, n] of sizes.entries()) {
        const [{ p, u }, label, known] = [runs[k], `epsilon = ${epsilon}, 1/h = ${n}`, RECOMPUTED[n]];
        yield n < 8
          ? paper.reported(`${label}: baseline p`, p, BASELINE[n][column])
          : paper.near(`${label}: baseline p`, p, BASELINE[n][column], 0.15);
        if (known) yield independent.near(`${label}: p`, p, known.p, 0.005);
        if (known) yield independent.near(`${label}: u`, u, known.u[column], 0.02);
        const stabilized = solved(n, { epsilon, pressure: 'stabilized' });
        const difference = Math.max(
          gap(stabilized.values, runs[k].values),
          gap(stabilized.pressures(), runs[k].pressures()),
        );
        yield theory.atMost(`${label}: (2.2) less the baseline`, difference, 1e-9);
        yield irreproducible.reported(`${label}: p of (2.2)`, stabilized.p, STABILISED[n][column]);
      }
      const [coarse, fine] = runs.slice(-2);
      yield theory.near(`epsilon = ${epsilon}: order of p`, Math.log2(coarse.p / fine.p), 1, 0.03);
      yield theory.atLeast(`epsilon = ${epsilon}: order of u`, Math.log2(coarse.u / fine.u), 1.9);
      yield theory.atLeast(
        `epsilon = ${epsilon}: order of the energy`,
        Math.log2(coarse.energy() / fine.energy()),
        0.95,
      );
      yield theory.atMost(`epsilon = ${epsilon}: greatest |div u|`, fine.divergence(), 1e-10);
    }
    for (const pressure of ['continuous', 'averaged'] as const) {
      const errors = sizes.map((n) => solved(n, { pressure }).p);
      for (const [k, n] of sizes.entries()) {
        const [label, known] = [`our ${pressure} pressure, 1/h = ${n}`, RECOMPUTED[n]];
        if (known) yield independent.near(label, errors[k], known[pressure], 0.02);
        if (k > 0 && n > 8) yield independent.atLeast(`${label}: order`, Math.log2(errors[k - 1] / errors[k]), 1.3);
      }
    }
    yield theory.atMost(
      'change of u from a gradient in the force',
      gap(solved(4, {}, true).values, solved(4, {}).values),
      1e-12,
    );
    const [coarse, fine] = [8, 16].map((n) => solved(n, { degree: 2 }).energy());
    yield theory.near('k = 2: order of the energy', Math.log2(coarse / fine), 2, 0.1);
    yield* beyondThePaper();
  },
};
