import type { SparseVector } from '@oseen/linalg';
import { independentRows } from '@oseen/linalg/internal';
import { asRows, hybrid } from './coarse.js';
import type { InterfaceSystem } from './interface-system.js';
import { floatingModes, modesAt, orthonormal } from './modes.js';
import { piecesOf } from './pieces.js';
import { substructuring, type Substructuring } from './substructuring.js';
import type { DecomposedSystem, SubstructuringOptions } from './system.js';

/** The options of `bdd`. */
export interface BddOptions extends SubstructuringOptions {
  /** Coarse functions among the system's unknowns, such as `bilinearHats`. By default each subdomain's weighted modes. */
  readonly coarse?: readonly SparseVector[];
  /** Further ones, such as `edgeVectors`. By default a flow has one for the flux between each two neighbours. */
  readonly edges?: readonly SparseVector[];
}

/** The one-level method sum_i R_i^T W_i S_i^+ W_i R_i. It is a baseline: its iterations grow with the subdomains. */
export function neumannNeumann(system: DecomposedSystem, options: SubstructuringOptions = {}): Substructuring {
  return substructuring(system, options, ({ layout }, local) => () => {
    if (layout.locals.some(({ level }) => level >= 0))
      throw new RangeError('Only a coarse level can find the levels of a discontinuous pressure. Use bdd or bddc.');
    local.factor((s) => floatingModes(system, layout.locals[s]));
    return { preconditioner: local };
  });
}

/**
 * Balancing domain decomposition (Mandel, Comm. Numer. Methods Engrg. 9, 1993), for advection-diffusion, Stokes and Oseen
 * as in da Conceição, "Balancing Domain Decomposition Preconditioners for Non-symmetric Problems", IMPA, 2006. Weighted
 * Neumann problems stand between two coarse corrections. Coarse functions may be dependent, as they are on boxes.
 */
export function bdd(system: DecomposedSystem, options: BddOptions = {}): Substructuring {
  return substructuring(system, options, (S, local) => {
    const { locals } = S.layout;
    const given = options.coarse && onInterface(S, options.coarse);
    const edges = options.edges
      ? onInterface(S, options.edges)
      : piecesOf(S).flatMap(({ indices, flux }) => (flux ? { indices, values: flux } : []));
    const levels = locals.flatMap(({ boundary, level }) =>
      level < 0 ? [] : { indices: Int32Array.of(boundary[level]), values: Float64Array.of(1) },
    );
    return (arena) => {
      local.factor((s) => floatingModes(system, locals[s]));
      const generators = [...(given ?? weightedModes(S)), ...edges, ...levels];
      using all = asRows(generators, S.rows);
      const basis = arena.own(
        asRows(
          Array.from(independentRows(all), (row) => generators[row]),
          S.rows,
        ),
      );
      return hybrid(arena, S, local, { trial: basis, test: basis });
    };
  });
}

/** R_i^T W_i z, for each subdomain i and mode z. */
function weightedModes({ system, layout, weights }: InterfaceSystem): SparseVector[] {
  return layout.locals.flatMap(({ unknowns, boundary, boundaryStart }) =>
    orthonormal(modesAt(system, unknowns.subarray(0, boundary.length), true)).map((z) =>
      withoutZeros(
        boundary,
        z.map((value, k) => value * weights[boundaryStart + k]),
      ),
    ),
  );
}

function onInterface({ layout }: InterfaceSystem, vectors: readonly SparseVector[]): SparseVector[] {
  const indexOf = new Map(layout.interface.map(({ unknown }, index) => [unknown, index]));
  return vectors.map(({ indices, values }) =>
    withoutZeros(
      indices.map((unknown) => indexOf.get(unknown) ?? -1),
      values,
    ),
  );
}

function withoutZeros(indices: Int32Array, values: Float64Array): SparseVector {
  const kept = (_: number, k: number): boolean => indices[k] >= 0 && values[k] !== 0;
  return { indices: indices.filter(kept), values: values.filter(kept) };
}
