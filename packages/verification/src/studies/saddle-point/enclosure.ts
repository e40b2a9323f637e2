import * as fem from '@oseen/fem';
import { boxMesh, topology, type Mesh } from '@oseen/geometry';
import type { Arena } from '@oseen/kernels';
import { symmetricEigen, toDense, type Operator } from '@oseen/linalg';

/** The unit square or cube, with all diagonals alike, so that each mesh refines the one with half its cells. */
export const unitBox = (dimension: number, cells: number): Mesh =>
  boxMesh({ size: Array(dimension).fill(1), cells: Array(dimension).fill(cells), pattern: 'diagonal' });

/** A function's value at the centre of each cell. */
export function cellwise(mesh: Mesh, valueAt: (point: readonly number[]) => number): fem.Field {
  const space = fem.functionSpace(mesh, fem.discontinuous(0));
  return new fem.Field(
    space,
    new Float64Array(space.size).map((_, cell) => valueAt(fem.nodePoint(space, cell))),
  );
}

/** A velocity of some degree, which is given on the whole boundary, and a linear pressure. */
export function enclosedUnknowns(arena: Arena, mesh: Mesh, degree: number): fem.Unknowns {
  const velocity = fem.functionSpace(mesh, fem.lagrange(degree), mesh.dimension);
  const spaces = [velocity, fem.functionSpace(mesh, fem.lagrange(1))];
  const fixed = fem.facetNodes(velocity, topology(mesh).exteriorFacets);
  return arena.own(new fem.Unknowns(arena.own(new fem.Assembler(mesh)), spaces, [{ fixed }]));
}

type Symbols = Record<'u' | 'p' | 'v' | 'q', fem.Expression>;

export function assembled(
  arena: Arena,
  unknowns: fem.Unknowns,
  write: (symbols: Symbols) => fem.Form,
): fem.ReducedSystem {
  const { assembler, spaces } = unknowns;
  const [[u, p], [v, q]] = [spaces.map(fem.trialFunction), spaces.map(fem.testFunction)];
  const form = arena.own(new fem.CompiledForm(assembler, write({ u, p, v, q })));
  const reduced = arena.own(new fem.ReducedSystem(arena.own(new fem.LinearSystem(spaces, [form])), unknowns));
  reduced.update();
  return reduced;
}

/** -(div v, p) - (div u, q), with one sign for both, since MINRES needs symmetry. */
export const incompressibility = ({ u, p, v, q }: Symbols): fem.Form => [
  p.times(fem.div(v)).negated(),
  fem.div(u).times(q).negated(),
];

/** A constant pressure, among all unknowns. */
export const hydrostatic = (velocities: number, pressures: number): Float64Array =>
  new Float64Array(velocities + pressures).fill(1, velocities);

/** All eigenvalues of M^-1 A, ascending. */
export const denseSpectrum = (A: Operator, M: Operator): Float64Array =>
  symmetricEigen(A.rows, toDense(A), { mass: toDense(M), vectors: false }).values;
