import {
  Assembler,
  CompiledForm,
  facetNodes,
  Field,
  interpolate,
  LinearSystem,
  ReducedSystem,
  Unknowns,
} from '@oseen/fem';
import type { Form, FunctionSpace, Interpolable } from '@oseen/fem';
import { topology, type Mesh } from '@oseen/geometry';
import { Arena } from '@oseen/kernels';
import {
  axpy,
  bordered,
  cg,
  estimateSpectrum,
  gmres,
  lu,
  norm,
  SolveError,
  type SolveReport,
  type Spectrum,
} from '@oseen/linalg';
import { decompose, type Decomposition } from '@oseen/models';
import type { InterfaceProblem } from '@oseen/preconditioners';
import { unitSquare } from '../../exact/manufactured.js';
import { against } from '../../study.js';

export const thesis = (place: string): ReturnType<typeof against> =>
  against(
    `da Conceição, Balancing Domain Decomposition Preconditioners for Non-symmetric Problems, IMPA 2006, ${place}`,
  );

/** The thesis does not show its diagonals. These run from lower left to upper right, which gives its errors. */
export const thesisSquare = (cells: number): Mesh => unitSquare(cells, 'diagonal');

/** A form whose first space is given on the whole boundary, and its right-hand side among the unknowns. */
export class Problem implements Disposable {
  readonly unknowns: Unknowns;
  readonly reduced: ReducedSystem;
  readonly decomposition: Decomposition;
  readonly b: Float64Array;
  private readonly start: Float64Array;
  private readonly arena: Arena;

  constructor(
    spaces: readonly FunctionSpace[],
    form: Form,
    given: Interpolable,
    readonly owners: Int32Array,
  ) {
    using arena = new Arena();
    const { mesh } = spaces[0];
    const facets = topology(mesh).exteriorFacets;
    const assembler = arena.own(new Assembler(mesh));
    const unknowns = (this.unknowns = arena.own(
      new Unknowns(assembler, spaces, [{ fixed: facetNodes(spaces[0], facets) }]),
    ));
    const system = arena.own(new LinearSystem(spaces, [arena.own(new CompiledForm(assembler, form))]));
    this.reduced = arena.own(new ReducedSystem(system, unknowns));
    this.reduced.update();
    this.decomposition = decompose(unknowns, form, owners);
    const residual = arena.f64(system.size);
    [this.start, this.b] = [arena.f64(system.size), arena.f64(unknowns.size)];
    interpolate(spaces[0], given, { facets, into: system.slice(this.start, 0) });
    system.residual(this.start, residual);
    unknowns.restrict(residual, this.b);
    if (this.decomposition.volumes) {
      // Interpolated data leave a little net flux.
      const [rows, volumes] = [
        unknowns.slice(this.b, 1),
        this.decomposition.volumes.subarray(0, unknowns.free[1].size),
      ];
      axpy(-rows.reduce((sum, x) => sum + x) / volumes.reduce((sum, x) => sum + x), volumes, rows);
    }
    this.arena = arena.move();
  }

  fields(x: Float64Array): Field[] {
    const { system } = this.reduced;
    const values = this.start.slice();
    this.unknowns.correct(x, values);
    return system.spaces.map((space, k) => new Field(space, system.slice(values, k)));
  }

  /** The largest difference of the first space's unknowns from those of a direct solve, over the largest of these. */
  differenceFromLu(x: Float64Array): number {
    const { matrix } = this.reduced;
    const { volumes, firstPressure } = this.decomposition;
    const [exact, mean] = [new Float64Array(x.length), new Float64Array(x.length)];
    mean.set(volumes ?? [], firstPressure);
    using inverse = volumes ? bordered(matrix, mean, lu) : lu(matrix);
    inverse.apply(this.b, exact);
    const first = this.unknowns.slice(exact, 0);
    return (
      first.reduce((most, value, i) => Math.max(most, Math.abs(value - x[i])), 0) /
      first.reduce((most, value) => Math.max(most, Math.abs(value)), 0)
    );
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }
}

function counted(report: SolveReport): number {
  if (!report.converged) throw new SolveError(report, 'The interface solver');
  return report.iterations;
}

/** GMRES from zero with no restart, to a share of the preconditioned residual. Returns its iterations. */
export function solveByGmres(problem: InterfaceProblem, b: Float64Array, x: Float64Array, tolerance = 1e-6): number {
  const { matrix, preconditioner } = problem;
  const [g, values] = [new Float64Array(matrix.rows), new Float64Array(matrix.rows)];
  problem.condense(b, g);
  const report = gmres(matrix, g, values, { preconditioner, side: 'left', restart: 1000, tolerance });
  problem.recover(b, values, x);
  return counted(report);
}

/** The coarse solution for a load, and the residual that it leaves. */
function balanced({ matrix, coarse }: InterfaceProblem, load: Float64Array): Record<'values' | 'rest', Float64Array> {
  const [values, image] = [new Float64Array(load.length), new Float64Array(load.length)];
  coarse?.apply(load, values);
  matrix.apply(values, image);
  return { values, rest: load.map((value, i) => value - image[i]) };
}

/** CG from the coarse solution, to a share of its residual. Returns its iterations. */
export function solveByCg(problem: InterfaceProblem, b: Float64Array, x: Float64Array, tolerance = 1e-6): number {
  const { matrix, preconditioner } = problem;
  const g = new Float64Array(matrix.rows);
  problem.condense(b, g);
  const { values, rest } = balanced(problem, g);
  const report = cg(matrix, g, values, { preconditioner, tolerance: 0, absoluteTolerance: tolerance * norm(rest) });
  problem.recover(b, values, x);
  return counted(report);
}

/** The iterations of CG, and the ends of the spectrum on the balanced residuals, where the preconditioner is definite. */
export function measureCg(
  problem: InterfaceProblem,
  b: Float64Array,
  x: Float64Array,
): Spectrum & { iterations: number } {
  const { matrix, preconditioner } = problem;
  const iterations = solveByCg(problem, b, x);
  const load = new Float64Array(matrix.rows);
  matrix.apply(
    load.map((_, i) => Math.sin(i * i)),
    load,
  );
  // Rounding errors off that space grow as fast as CG converges, so the process must end while they are small.
  const options = {
    preconditioner,
    start: balanced(problem, load).rest,
    tolerance: 1e-3,
    maxIterations: Math.ceil(1.5 * iterations),
  };
  return { ...estimateSpectrum(matrix, options), iterations };
}

/** A count within so many iterations or such a share of the reference, whichever is more. */
export const slack = (reference: number, iterations: number, share = 0): number =>
  Math.max(iterations / reference, share) * (1 + 1e-12);
