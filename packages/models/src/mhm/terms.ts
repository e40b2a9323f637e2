import { advect, cellRule, div, dot, expression, Field, functionSpace, grad, inner, interpolate } from '@oseen/fem';
import { lagrange, laplacian, normal, term, testFunction, trialFunction } from '@oseen/fem';
import type { Expression, Form, FunctionSpace, IntegralOptions, QuadratureRule, Term } from '@oseen/fem';
import { cellCount, cellPosition, cellMeasure } from '@oseen/geometry';
import { usfem } from '@oseen/stabilization';
import type { MhmData, MhmOseenOptions } from './problem.js';
import { localNodes, type Submeshes } from './submeshes.js';

/** The local problems of some submeshes, side by side. */
export interface LocalTerms {
  readonly spaces: readonly [velocity: FunctionSpace, pressure: FunctionSpace];
  readonly wind: Field;
  /** L(u, p) */
  operator(u: Expression, p: Expression): Expression;
  /** B_s of (25), with the sign of q changed as in the other flow models. */
  matrix(): Form;
  /** F_s of (25). */
  load(data: MhmData): Form;
}

/** A rule for data, on subcells that are as fine as `dataPieces` asks for. */
export function dataQuadrature({ parents }: Submeshes, depths: Int32Array, dataPieces: number): IntegralOptions {
  const { points, weights } = cellRule('triangle', 6);
  const rules: QuadratureRule[] = [];
  const composite = (splits: number): QuadratureRule => {
    const { mesh } = localNodes(splits, 1).space;
    const pieces = Array.from({ length: cellCount(mesh) }, (_, piece) => piece);
    return {
      points: pieces.flatMap((piece) => points.map((point) => cellPosition(mesh, piece)(point))),
      weights: pieces.flatMap((piece) => weights.map((weight) => 2 * weight * cellMeasure(mesh, piece))),
    };
  };
  return {
    degree: 12,
    rule(cell) {
      const splits = Math.ceil(Math.log2(dataPieces)) - depths[parents[cell]];
      return splits > 0 ? (rules[splits] ??= composite(splits)) : undefined;
    },
  };
}

export function localTerms(parts: Submeshes, depths: Int32Array, options: Required<MhmOseenOptions>): LocalTerms {
  const { mesh, facetsOf } = parts;
  const { viscosity, reaction, degree, open, dataPieces } = options;
  const spaces = [functionSpace(mesh, lagrange(degree), 2), functionSpace(mesh, lagrange(degree))] as const;
  const [[u, p], [v, q], n] = [spaces.map(trialFunction), spaces.map(testFunction), normal(mesh)];
  const wind = new Field(spaces[0], interpolate(spaces[0], options.wind(mesh)));
  const operator = (w: Expression, r: Expression): Expression =>
    advect(wind, w).plus(w.times(reaction)).minus(laplacian(w).times(viscosity)).plus(grad(r));
  const stabilized = (residual: Expression): Term[] =>
    usfem(residual, { u, v, q, wind, density: 1, viscosity, reaction });
  return {
    spaces,
    wind,
    operator,
    matrix: () => [
      term('viscosity', inner(grad(u), grad(v)).times(viscosity)),
      term(
        'convection',
        dot(advect(wind, u), v)
          .minus(dot(u, advect(wind, v)))
          .over(2),
      ),
      term('reaction', dot(u, v).times(expression(reaction).minus(div(wind).over(2)))),
      term('pressure', p.times(div(v)).plus(div(u).times(q)).negated()),
      // An open face has no multiplier, which on the others holds this half of the flux.
      term('outflow', dot(u, v).times(dot(wind, n).over(2)), { facets: facetsOf(open) }),
      ...stabilized(operator(u, p)),
    ],
    load({ force, pressures = [] }) {
      const tractions = pressures.map(({ facets, pressure }) =>
        term('outlet', dot(v, n).times(pressure), { facets: facetsOf(facets) }),
      );
      if (!force) return tractions;
      const f = expression(force(mesh)).negated();
      const [upwinded] = stabilized(f);
      const integrand = dot(f, v).plus(upwinded.integrand.times(upwinded.weight));
      return [...tractions, term('force', integrand, dataQuadrature(parts, depths, dataPieces))];
    },
  };
}
