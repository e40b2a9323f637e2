import { assembleMatrix, assembleVector, boundaryValues, facetNodes, Field, functionSpace, grad } from '@oseen/fem';
import { inner, lagrange, term, type FunctionSpace, type Interpolable, type Operand } from '@oseen/fem';
import { MeshError, topology, type Mesh } from '@oseen/geometry';
import { Arena } from '@oseen/kernels';
import { addMatrices, blockMatrix, cholesky, diagonalMatrix, lu, sparseProduct, submatrix } from '@oseen/linalg';
import { toCsr, transpose, type Inverse } from '@oseen/linalg';
import type { Point } from '../points.js';
import { brokenAssumptions } from './assumptions.js';
import { couplingMatrix, segmentsOf, type Inclusion, type Segment } from './segments.js';

/** The options of `fictitiousDomain`. */
export interface FictitiousDomainOptions {
  readonly inclusions: readonly Inclusion[];
  /** The facets on which u is given: all exterior ones by default. Nothing flows through the others. */
  readonly fixed?: Int32Array;
  /** The paper's system in u and lambda, or by default the definite one that is left without lambda. */
  readonly form?: 'definite' | 'saddle-point';
}

/** What one solve of `fictitiousDomain` takes. */
export interface FictitiousDomainData {
  /** f, on all of the mesh. */
  readonly source?: Operand;
  /** Where two meet, the later one holds. u is zero on a fixed facet that has none. */
  readonly boundaries?: readonly { readonly facets: Int32Array; readonly value: Interpolable }[];
  /** g, for each inclusion. */
  readonly values: readonly (number | ((point: Point) => number))[];
  /** The factor of h in the stabilising term. Default 1. */
  readonly strength?: number;
}

/** The fictitious domain method on one mesh, which keeps its factors from solve to solve. */
export interface FictitiousDomain extends Disposable {
  readonly space: FunctionSpace;
  readonly segments: readonly Segment[];
  /** Where the error estimate does not apply. */
  readonly warnings: readonly string[];
  /** `multipliers` is lambda on each segment, a line source. `reactions` is the integral of -du/dn at each fixed node. */
  solve(data: FictitiousDomainData): { solution: Field; multipliers: Float64Array; reactions: Float64Array };
}

/**
 * -Lap u = f outside some inclusions that the mesh ignores, with u = g on their curves:
 *
 *     (grad u, grad v) - <lambda, v> = (f, v),     -<mu, u> - h <lambda, mu> = -<mu, g>,
 *
 * for P1 and piecewise constants. Barrenechea and González, A stabilised finite element method for a fictitious domain
 * problem allowing small inclusions (2017), (2.1). The paper's one h is here that of each segment's cell.
 */
export function fictitiousDomain(mesh: Mesh, options: FictitiousDomainOptions): FictitiousDomain {
  if (mesh.shape !== 'triangle') throw new MeshError('The fictitious domain method needs triangles.');
  const { inclusions, fixed = topology(mesh).exteriorFacets, form = 'definite' } = options;
  const [space, segments] = [functionSpace(mesh, lagrange(1)), segmentsOf(mesh, inclusions)];
  const [n, m, held] = [space.size, segments.length, new Set(facetNodes(space, fixed))];
  const unknowns = Int32Array.from({ length: form === 'definite' ? n : n + m }, (_, i) => i).filter(
    (i) => !held.has(i),
  );

  using arena = new Arena();
  const A = arena.own(assembleMatrix(space, space, (u, v) => [inner(grad(u), grad(v))]));
  const C = arena.own(couplingMatrix(space, segments));
  const Ct = arena.own(transpose(C));
  /** (h M)^-1 */
  const stiffness = arena.f64(m);
  let factored: { strength: number; inverse: Inverse; arena: Arena } | undefined;

  function inverseFor(strength: number): Inverse {
    if (factored?.strength === strength) return factored.inverse;
    factored?.arena[Symbol.dispose]();
    factored = undefined;
    using own = new Arena();
    stiffness.set(segments.map(({ length, meshSize }) => 1 / (strength * meshSize * length)));
    // The second is the paper's matrix, for the unknowns u and -lambda.
    const matrix =
      form === 'definite'
        ? addMatrices([A, own.own(sparseProduct(Ct, C, stiffness))])
        : toCsr(
            blockMatrix([
              [A, Ct],
              [C, diagonalMatrix(stiffness.map((value) => -1 / value))],
            ]),
          );
    const inverse = own.own((form === 'definite' ? cholesky : lu)(own.own(submatrix(own.own(matrix), unknowns))));
    factored = { strength, inverse, arena: own.move() };
    return inverse;
  }

  const warnings = brokenAssumptions(mesh, segments);
  const owned = arena.move();
  return {
    space,
    segments,
    warnings,
    solve({ source = 0, boundaries = [], values, strength = 1 }) {
      if (values.length !== inclusions.length)
        throw new RangeError(`${inclusions.length} inclusions need as many values, not ${values.length}.`);
      const inverse = inverseFor(strength);
      const F = assembleVector(space, (v) => [term('source', v.times(source), { degree: 5 })]);
      const G = segments.map(({ nodes, inclusion }) => {
        const g = values[inclusion];
        return nodes.reduce((sum, { point, weight }) => sum + weight * (typeof g === 'number' ? g : g(point)), 0);
      });
      const x = new Float64Array(n + m);
      const [u, opposite] = [x.subarray(0, n), x.subarray(n)];
      u.set(boundaryValues(space, boundaries));

      /** F - A u + C^T lambda, and G - C u. The definite form takes lambda = (h M)^-1 (G - C u). */
      const residual = (): Float64Array => {
        const r = Float64Array.from([...F, ...G]);
        C.accumulate(-1, u, r.subarray(n));
        if (form === 'definite') opposite.set(stiffness.map((value, e) => -value * r[n + e]));
        A.accumulate(-1, u, r.subarray(0, n));
        Ct.accumulate(-1, opposite, r.subarray(0, n));
        return r;
      };
      const [start, correction] = [residual(), new Float64Array(unknowns.length)];
      inverse.apply(
        Float64Array.from(unknowns, (i) => start[i]),
        correction,
      );
      unknowns.forEach((i, k) => (x[i] += correction[k]));
      const reactions = residual().slice(0, n);
      return { solution: new Field(space, u.slice()), multipliers: opposite.map((value) => -value), reactions };
    },
    [Symbol.dispose]() {
      factored?.arena[Symbol.dispose]();
      owned[Symbol.dispose]();
    },
  };
}
