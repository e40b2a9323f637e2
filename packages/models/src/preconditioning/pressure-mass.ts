import { mass, term, type Expression, type ReducedSystem } from '@oseen/fem';
import { Arena } from '@oseen/kernels';
import { cg, innerSolve, planCholesky, scale, type Inverse, type Operator, type SparseMatrix } from '@oseen/linalg';
import { maxOverRanks } from '@oseen/linalg/internal';
import { interfaceSchur, jacobi, lumpedInverse } from '@oseen/preconditioners';
import type { FlowEquations } from '../flow/equations.js';
import { viscosityAt } from '../flow/terms.js';
import { reducedForm } from './reduced-form.js';

/** The pressure's mass matrices, plain and weighted by 1 / viscosity, which is taken where the viscous terms take it. */
export class PressureMasses implements Disposable {
  readonly plain: SparseMatrix;
  readonly weighted: SparseMatrix;
  /** At each pressure unknown: its harmonic mean over the cells there. */
  readonly viscosity: Float64Array;
  least = 0;
  largest = 0;
  /** (viscosity - its mean, q): for two fluids, the step between them. */
  readonly step: Float64Array;
  private readonly varying: ReducedSystem;
  private readonly arena: Arena;

  constructor({ variables, unknowns, physics }: FlowEquations) {
    const { p, q, wind, velocity, pressure } = variables;
    const mu = viscosityAt(variables, physics, wind);
    const degree = Math.max(2 * pressure.element.degree, 4 * (velocity.element.degree - 1));
    const integral = (integrand: Expression): ReturnType<typeof term> => term('pressure mass', integrand, { degree });
    using arena = new Arena();
    [this.plain] = reducedForm(arena, unknowns, [mass(p, q)]).partsOf(1, 1);
    this.varying = reducedForm(arena, unknowns, [integral(mass(p, q).over(mu)), integral(q.times(mu).negated())]);
    [this.weighted] = this.varying.partsOf(1, 1);
    [this.viscosity, this.step] = [0, 1].map(() => new Float64Array(this.plain.rows));
    this.measure();
    this.arena = arena.move();
  }

  /** Follows the fluid and the wind. */
  update(): void {
    this.varying.update();
    this.measure();
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }

  private measure(): void {
    const { plain, weighted, viscosity, step, varying } = this;
    const diagonal = (matrix: SparseMatrix, i: number): number => matrix.values[matrix.pattern.position(i, i)];
    viscosity.forEach((_, i) => (viscosity[i] = diagonal(plain, i) / diagonal(weighted, i)));
    const { communicator } = varying.unknowns;
    this.least = -maxOverRanks(-viscosity.reduce((a, b) => Math.min(a, b)), communicator);
    this.largest = maxOverRanks(
      viscosity.reduce((a, b) => Math.max(a, b)),
      communicator,
    );

    const volumes = new Float64Array(plain.rows);
    plain.apply(step.fill(1), volumes);
    varying.unknowns.free[1].restrict(varying.system.slice(varying.system.rightHandSide, 1), step);
    const [total, volume] = [step, volumes].map((values) => values.reduce((sum, value) => sum + value));
    volumes.forEach((share, i) => (step[i] -= (total / volume) * share));
  }
}

/** What stands for the Schur complement where viscosity rules, in the notation of Olshanskii and Reusken: M, M_nu or G. */
export type ViscousKind = 'mass' | 'weighted-mass' | 'lumped-mass' | 'interface';

/** A factor with more entries than this for each unknown costs more than CG, which then goes on to INNER_TOLERANCE. */
const [LARGEST_FILL, INNER_TOLERANCE] = [150, 1e-3];

/**
 * Its inverse, by Cholesky's method, or with a `tolerance` by CG. A refresh follows the borrowed masses.
 * The plain mass matrix knows only the largest viscosity.
 */
export function viscousInverse(masses: PressureMasses, kind: ViscousKind, tolerance?: number): Inverse {
  if (kind === 'lumped-mass') return lumpedInverse(masses.weighted);
  const matrix = kind === 'mass' ? masses.plain : masses.weighted;
  using arena = new Arena();
  const parts: Inverse[] = [];
  const keep = <T extends Inverse>(part: T): T => (parts.push(part), arena.own(part));
  const iterated = (operator: Operator, ...deflation: Float64Array[]): Operator =>
    innerSolve(cg, operator, {
      deflation,
      preconditioner: keep(jacobi(matrix)),
      tolerance: tolerance ?? INNER_TOLERANCE,
    });

  let inverse: Operator;
  if (kind === 'interface') {
    const { plain: mass, step } = masses;
    const G = keep(
      interfaceSchur({
        mass,
        weightedMass: matrix,
        step,
        get viscosity() {
          return masses.largest;
        },
      }),
    );
    inverse = tolerance ? iterated(G.matrix, G.projectedStep) : G;
  } else {
    const plan = tolerance ? undefined : planCholesky(matrix);
    inverse = plan && plan.entries <= LARGEST_FILL * matrix.rows ? keep(plan.factor()) : iterated(matrix);
  }
  const owned = arena.move();
  return {
    rows: matrix.rows,
    columns: matrix.rows,
    apply(x, y) {
      inverse.apply(x, y);
      if (kind === 'mass') scale(masses.largest, y);
    },
    refresh: () => kind !== 'mass' && parts.forEach((part) => part.refresh()),
    [Symbol.dispose]: () => owned[Symbol.dispose](),
  };
}
