import * as fem from '@oseen/fem';
import type { FiniteElement, Expression, Field, Operand } from '@oseen/fem';
import type { Mesh } from '@oseen/geometry';
import type { Arena } from '@oseen/kernels';
import { condensed, toCsr, type Entries, type Inverse, type Matrix } from '@oseen/linalg';
import { interfaceChains } from '@oseen/models';
import {
  bdd,
  edgeVectors,
  type DecomposedSystem,
  type EdgeProfile,
  type InterfaceProblem,
} from '@oseen/preconditioners';
import { flowLeastSquares } from '@oseen/stabilization';
import { Problem } from './problem.js';

/** x - 1/3 and y - 1/3 on the reference triangle, which make the constants up to discontinuous P1. */
const meanFreeLinear: FiniteElement = {
  name: 'mean-free P1',
  degree: 1,
  on: () => ({
    nodes: [
      [1, 0],
      [0, 1],
    ],
    degree: 1,
    tabulate: (point, derivative = []) =>
      point.map((x, axis) =>
        derivative.length === 0 ? x - 1 / 3 : Number(derivative.length === 1 && derivative[0] === axis),
      ),
  }),
};

export type Pair = 'P2-P0' | 'bubble';

export interface Flow {
  readonly pair: Pair;
  readonly viscosity?: Operand;
  readonly wind?: readonly number[];
  /** On the boundary. */
  readonly velocity: Expression;
  /** With this, both are the exact solution. Neither need be free of divergence. */
  readonly pressure?: Expression;
  readonly force?: Operand;
}

/** -div(2 nu D(u)) + w . grad u + grad p = f and -div u = g. The spaces are P2, P0, and then any that enrich these. */
export function flowProblem(mesh: Mesh, owners: Int32Array, flow: Flow): Problem {
  const { viscosity: nu = 1, velocity, pressure } = flow;
  const { advect, div, dot, functionSpace, symmetricGradient: D, sumOver, term } = fem;
  const elements = [
    fem.lagrange(2),
    fem.discontinuous(0),
    ...(flow.pair === 'bubble' ? [fem.cellBubble(), meanFreeLinear] : []),
  ];
  const spaces = elements.map((element, k) => functionSpace(mesh, element, k % 2 ? 1 : 2));
  const [[u, p], [v, q]] = [fem.trialFunction, fem.testFunction].map((of) =>
    [0, 1].map((parity) => sumOver(spaces.filter((_, k) => k % 2 === parity).map((space) => of(space)))),
  );
  const wind =
    flow.wind &&
    new fem.Field(
      spaces[0],
      fem.interpolate(spaces[0], () => flow.wind ?? []),
    );
  const inertia = wind ? advect(wind, velocity) : fem.expression([0, 0]);
  const source = pressure
    ? inertia.minus(div(D(velocity)).times(nu).times(2)).plus(fem.grad(pressure))
    : (flow.force ?? [0, 0]);
  const sink = pressure ? div(velocity).negated() : 0;
  const form = [
    term('viscosity', fem.inner(D(u), D(v)).times(nu).times(2)),
    term(
      'pressure',
      p
        .times(div(v))
        .plus(q.times(div(u)))
        .negated(),
    ),
    term('load', dot(source, v).plus(q.times(sink)).negated(), { degree: 7 }),
    ...(wind
      ? [
          dot(advect(wind, u), v)
            .minus(dot(advect(wind, v), u))
            .over(2),
        ]
      : []),
    ...(wind ? flowLeastSquares({ u, p, v, q, wind, diffusivity: nu, source, sink }) : []),
  ];
  return new Problem(spaces, form, velocity, owners);
}

/** The whole velocity and pressure, and the velocity without its bubbles. */
export function joined([quadratic, constant, bubble, linear]: Field[]): Record<'u' | 'p' | 'quadratic', Expression> {
  return { u: quadratic.plus(bubble ?? [0, 0]), p: constant.plus(linear ?? 0), quadratic };
}

const inverseBy = (size: number, apply: Inverse['apply']): Inverse => ({
  rows: size,
  columns: size,
  apply,
  refresh() {},
  [Symbol.dispose]() {},
});

/** Each subdomain with its cells' bubbles and mean-free pressures eliminated, which leaves the layout of P2-P0. */
function condensedCells(arena: Arena, system: DecomposedSystem, groups: Int32Array, size: number): DecomposedSystem {
  const subdomains = system.subdomains.map(({ matrix, unknowns }) => {
    let kept: Entries = matrix;
    using whole = toCsr(matrix);
    const keep = (schur: Matrix): Inverse => inverseBy((kept = arena.own(toCsr(schur))).rows, () => {});
    condensed(
      whole,
      unknowns.map((unknown) => groups[unknown]),
      keep,
    )[Symbol.dispose]();
    return { matrix: kept, unknowns: unknowns.filter((unknown) => unknown < size) };
  });
  const { firstPressure = size, modes, volumes } = system;
  return {
    size,
    subdomains,
    firstPressure,
    modes: modes?.map((mode) => mode.subarray(0, size)),
    volumes: volumes?.subarray(0, size - firstPressure),
  };
}

export interface Balancing {
  /** None for the rigid motions alone. */
  readonly profile?: EdgeProfile;
  readonly exponent?: number;
  /** The viscosity of each subdomain. */
  readonly coefficients?: ArrayLike<number>;
}

type Solve<T> = (problem: InterfaceProblem, b: Float64Array, x: Float64Array) => T;

/** Gives a function that solves a flow by BDD, around the condensation of its cells if it has bubbles. */
export function balancing(arena: Arena, { unknowns, decomposition, reduced, owners, b }: Problem) {
  const [size, groups] = [unknowns.offsets[2], fem.ownUnknowns(unknowns, unknowns.spaces.slice(2))];
  const system = size < unknowns.size ? condensedCells(arena, decomposition, groups, size) : decomposition;
  const chains = interfaceChains(unknowns.free[0], owners);
  let inner: Inverse['apply'];
  const onEdges = inverseBy(size, (load, x) => inner(load, x));
  const whole = size < unknowns.size ? arena.own(condensed(reduced.matrix, groups, () => onEdges)) : onEdges;
  return <T>({ profile, exponent, coefficients }: Balancing, solve: Solve<T>): { outcome: T; x: Float64Array } => {
    const subdomains = system.subdomains.map((subdomain, s) => ({ ...subdomain, coefficient: coefficients?.[s] }));
    using inverse = bdd({ ...system, subdomains }, { exponent, edges: profile ? edgeVectors(chains, profile) : [] });
    const [outcomes, x] = [new Array<T>(), new Float64Array(b.length)];
    inner = (load, values) => void outcomes.push(solve(inverse.interface, load, values));
    whole.apply(b, x);
    return { outcome: outcomes[0], x };
  };
}
