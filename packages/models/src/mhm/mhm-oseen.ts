import { Field, type FunctionSpace } from '@oseen/fem';
import { MeshError, type Mesh } from '@oseen/geometry';
import { sparseDot, lu, toCsr } from '@oseen/linalg';
import { LocalSolutions, type LocalSolution, type LocalWork } from './local-solutions.js';
import { Multipliers } from './multipliers.js';
import { withDefaults, type MhmData, type MhmOseenOptions } from './problem.js';
import { compatible, sidesOf, uniformDivision, type MhmDivision } from './skeleton.js';
import { submeshes, type Submeshes } from './submeshes.js';
import { localTerms, type LocalTerms } from './terms.js';

/** A division with what follows from it, before any solve. */
export interface MhmLayout {
  readonly coarse: Mesh;
  readonly options: Required<MhmOseenOptions>;
  /** As given, but with submeshes as fine as the subfaces need. */
  readonly division: MhmDivision;
  readonly submeshes: Submeshes;
  /** On the submeshes. */
  readonly spaces: { readonly velocity: FunctionSpace; readonly pressure: FunctionSpace };
  /** The number of multipliers. */
  readonly unknowns: number;
  /** @internal */
  readonly multipliers: Multipliers;
  /** @internal */
  readonly terms: LocalTerms;
}

/** What one solve of `mhmOseen` gives. */
export interface MhmSolution {
  readonly layout: MhmLayout;
  readonly data: MhmData;
  /** On the submeshes, and so with jumps between coarse cells. */
  readonly velocity: Field;
  readonly pressure: Field;
  /** The coefficients of lambda = -viscosity du/dn + p n + (wind . n) u / 2. */
  readonly multiplier: Float64Array;
  /** The net outflow of the boundary values per area of the domain. It is zero for sound data. */
  readonly rho: number;
  readonly work: LocalWork;
}

/** The multiscale hybrid-mixed method on one coarse mesh, which keeps its local solutions. */
export interface MhmOseen extends Disposable {
  /** By default nothing is divided. */
  layout(division?: MhmDivision): MhmLayout;
  /** The number of multipliers. */
  unknowns(division: MhmDivision): number;
  /** Only the local problems that differ from those of the last call are solved. */
  solve(data: MhmData, layout?: MhmLayout): MhmSolution;
}

/**
 * The two-level multiscale hybrid-mixed method for the Oseen equations: independent stabilised problems in the cells of
 * a coarse mesh, joined by multipliers on its faces. Araya, Cárcamo, Poza and Valentin, An adaptative multiscale
 * hybrid-mixed method for the Oseen equations, CI2MA preprint 2020-03.
 */
export function mhmOseen(coarse: Mesh, given: MhmOseenOptions): MhmOseen {
  if (coarse.shape !== 'triangle' || coarse.curved) throw new MeshError('MHM needs straight triangles.');
  const options = withDefaults(given);
  const locals = new LocalSolutions(coarse, options);

  function layout(asked = uniformDivision(coarse)): MhmLayout {
    const division = compatible(coarse, asked, options.degree, options.faceDegree);
    const parts = submeshes(coarse, division.depths);
    const terms = localTerms(parts, division.depths, options);
    const multipliers = new Multipliers(coarse, division, options);
    const spaces = { velocity: terms.spaces[0], pressure: terms.spaces[1] };
    return { coarse, options, division, submeshes: parts, spaces, unknowns: multipliers.size, multipliers, terms };
  }

  function solve(data: MhmData, chosen = layout()): MhmSolution {
    const { multipliers, division, terms } = chosen;
    const { solutions, work } = locals.update(division.depths, multipliers, data);
    // rho comes after the multipliers. An open boundary fixes the pressure, and leaves it out.
    const rho = options.open.length === 0 ? [multipliers.size] : [];
    const numbers = solutions.map((_, cell) => [
      ...sidesOf(coarse, cell).flatMap(({ face }) => multipliers.on(face)),
      ...rho,
    ]);
    const given = new Float64Array(multipliers.size + rho.length);
    multipliers.addBoundaryValues(data, given);
    const x = solveGlobal(solutions, numbers, given);

    const [velocity, pressure] = terms.spaces.map((space) => new Field(space));
    solutions.forEach(({ forced, bases }, cell) => {
      const U = forced.slice();
      numbers[cell].forEach((number, j) => bases[j].forEach((value, i) => (U[i] -= x[number] * value)));
      chosen.submeshes.nodesOf(pressure.space, cell).forEach((node, i, { length }) => {
        velocity.values.set(U.subarray(2 * i, 2 * i + 2), 2 * node);
        pressure.values[node] = U[2 * length + i];
      });
    });
    return {
      layout: chosen,
      data,
      velocity,
      pressure,
      work,
      multiplier: x.slice(0, multipliers.size),
      rho: x[multipliers.size] ?? 0,
    };
  }

  const unknowns = (division: MhmDivision): number => new Multipliers(coarse, division, options).size;
  return { layout, unknowns, solve, [Symbol.dispose]: () => locals[Symbol.dispose]() };
}

/** (24): with U = A^-1 (F - C x) in each cell, the sum of C^T U is `given`. */
function solveGlobal(
  solutions: readonly LocalSolution[],
  numbers: readonly number[][],
  given: Float64Array,
): Float64Array {
  const b = given.map((value) => -value);
  const blocks = solutions.map(({ loads, bases, forced }, cell) =>
    numbers[cell].map((row, i) => {
      b[row] += sparseDot(loads[i], forced);
      return Float64Array.from(bases, (basis) => sparseDot(loads[i], basis));
    }),
  );
  using matrix = toCsr({
    rows: b.length,
    columns: b.length,
    forEachEntry: (visit) =>
      numbers.forEach((own, cell) =>
        own.forEach((row, i) => own.forEach((column, j) => visit(row, column, blocks[cell][i][j]))),
      ),
  });
  using inverse = lu(matrix);
  const x = new Float64Array(b.length);
  inverse.apply(b, x);
  return x;
}
