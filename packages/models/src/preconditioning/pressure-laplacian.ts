import {
  assembleVector,
  dot,
  normal,
  cellDiameter,
  cellVolume,
  CompiledForm,
  grad,
  inner,
  LinearSystem,
  mass,
  pow,
  ReducedSystem,
  div,
  term,
} from '@oseen/fem';
import type { Expression, Form, Unknowns } from '@oseen/fem';
import { meshMeasure, surfaceMeasures, topology } from '@oseen/geometry';
import { Arena } from '@oseen/kernels';
import {
  cg,
  diagonalOf,
  multiplyEntries,
  planCholesky,
  sparseProduct,
  toCsr,
  transpose,
  type Inverse,
  type SparseMatrix,
} from '@oseen/linalg';
import { algebraicMultigrid } from '@oseen/preconditioners';
import { fixedFacets } from '../flow/constraints.js';
import type { FlowVariables } from '../flow/variables.js';
import type { Lift } from './commutator.js';

/** Multigrid takes over from a Cholesky factor that has this many entries for each unknown. */
const LARGEST_FILL = 400;

/** A form's system among a flow's unknowns, which `arena` owns. */
export function reducedForm(arena: Arena, unknowns: Unknowns, form: Form): ReducedSystem {
  const system = arena.own(new LinearSystem(unknowns.spaces, [arena.own(new CompiledForm(unknowns.assembler, form))]));
  const reduced = arena.own(new ReducedSystem(system, unknowns));
  reduced.update();
  return reduced;
}

/**
 * The pressure's Schur complement in a fluid with inertia alone, L = B M^-1 B^T with a diagonal mass M, and its inverse.
 * It depends on the mesh and on which boundaries are open, and on no fluid or step, so it is factored once.
 */
export class PressureLaplacian implements Disposable {
  readonly inverse: Inverse;
  /**
   * Developed flow needs the pressure gradient mu drag times its mean velocity: 8 / R^2 in a pipe and 12 / H^2 in a
   * channel, with R and H from the ratio of volume to wall area.
   */
  readonly drag: number;
  /** Where L is that product, and `inverse` is its factor. */
  readonly lift?: Lift;
  readonly openFacets: Int32Array;
  /** For each open boundary, the right-hand side that a unit pressure beyond it gives. Together they are L 1. */
  readonly borders: Readonly<Record<string, Float64Array>>;
  private readonly matrix: SparseMatrix;
  private readonly arena: Arena;

  /** `outlets` gives the facets of each open boundary. */
  constructor(variables: FlowVariables, unknowns: Unknowns, outlets: Readonly<Record<string, Int32Array>>) {
    const { mesh, elements } = variables;
    this.openFacets = Int32Array.from(Object.values(outlets).flatMap((facets) => [...facets]));
    using arena = new Arena();
    using temporary = new Arena();
    const { matrix, border, lift } = (elements === 'P1-P1' ? stiffness : product)(
      temporary,
      variables,
      unknowns,
      this.openFacets,
    );
    this.matrix = arena.own(matrix);
    this.borders = Object.fromEntries(Object.entries(outlets).map(([name, facets]) => [name, border(facets)]));
    // In an enclosure, any one pressure may be tied to the ground.
    if (this.openFacets.length === 0) matrix.values[matrix.pattern.position(0, 0)] *= 2;

    const plan = planCholesky(matrix, { precision: 'single' });
    const affordable = plan.entries <= LARGEST_FILL * matrix.rows;
    if (affordable) this.lift = lift?.(arena);
    temporary[Symbol.dispose]();
    this.inverse = arena.own(affordable ? plan.factor() : algebraicMultigrid(matrix));
    // Slip walls and periodic boundaries do not hold the fluid back.
    const wallArea = surfaceMeasures(mesh, [...fixedFacets(unknowns), ...this.openFacets]).measure;
    this.drag = (mesh.dimension === 2 ? 3 : 2) * (wallArea / meshMeasure(mesh)) ** 2;
    this.arena = arena.move();
  }

  /** x = L^-1 b, beyond the accuracy of `inverse`. */
  solveClosely(b: Float64Array, x: Float64Array): void {
    cg(this.matrix, b, x.fill(0), { preconditioner: this.inverse, tolerance: 1e-8, maxIterations: 50 });
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }
}

interface Parts {
  readonly matrix: SparseMatrix;
  border(facets: Int32Array): Float64Array;
  lift?(owner: Arena): Lift;
}

/** A linear form's values on the unknowns of one space. */
function reducedVector(unknowns: Unknowns, space: number, form: (test: Expression) => Form): Float64Array {
  const vector = new Float64Array(unknowns.free[space].size);
  unknowns.free[space].restrict(assembleVector(unknowns.spaces[space], form, unknowns.assembler), vector);
  return vector;
}

/** Takes the blocked directions out of each row of the divergence. */
function removeBlocked({ pattern, values, block }: SparseMatrix, { blocked }: Unknowns): void {
  if (blocked.length === 0) return;
  const n = block.columns;
  const directions = new Map<number, Float64Array[]>();
  for (const { indices, values: direction } of blocked)
    directions.set(indices[0] / n, [...(directions.get(indices[0] / n) ?? []), direction]);
  for (let k = 0; k < pattern.entries; k++) {
    for (const direction of directions.get(pattern.columnIndex[k]) ?? []) {
      const part = direction.reduce((sum, x, c) => sum + x * values[k * n + c], 0);
      direction.forEach((x, c) => (values[k * n + c] -= part * x));
    }
  }
}

function product(temporary: Arena, { mesh, u, v, q }: FlowVariables, unknowns: Unknowns, open: Int32Array): Parts {
  const isOpen = new Set(open);
  const facets = topology(mesh).exteriorFacets.filter((facet) => !isOpen.has(facet));
  const slip = unknowns.blocked.length > 0 ? [term('slip', dot(u, normal(mesh)).times(q).negated(), { facets })] : [];
  const system = reducedForm(temporary, unknowns, [mass(u, v), div(u).times(q), ...slip]);
  removeBlocked(system.partsOf(1, 0)[0], unknowns);
  const inverseMass = diagonalOf(system.partsOf(0, 0)[0]).map((entry) => 1 / entry);
  const B = temporary.own(toCsr(system.partsOf(1, 0)[0]));
  return {
    matrix: sparseProduct(B, temporary.own(transpose(B)), inverseMass),
    border(facets) {
      const push = reducedVector(unknowns, 0, (v) => [term('push', dot(v, normal(mesh)), { facets })]);
      const border = new Float64Array(B.rows);
      multiplyEntries(inverseMass, push, push);
      B.apply(push, border);
      return border;
    },
    lift(owner) {
      const up = owner.own(transpose(system.partsOf(1, 0)[0]));
      const { pattern, values, valuesPerEntry: n } = up;
      for (let node = 0; node < pattern.rows; node++) {
        for (let k = n * pattern.rowStart[node]; k < n * pattern.rowStart[node + 1]; k++)
          values[k] *= inverseMass[n * node];
      }
      return { up, down: owner.own(transpose(up)) };
    },
  };
}

/** With equal orders B M^-1 B^T is singular, and the ordinary Laplacian takes its place, held weakly on open facets. */
function stiffness(temporary: Arena, { mesh, p, q }: FlowVariables, unknowns: Unknowns, open: Int32Array): Parts {
  const penalty = pow(cellDiameter(mesh), mesh.dimension - 1).over(cellVolume(mesh));
  const form = [inner(grad(p), grad(q)), term('outlets', mass(p, q).times(penalty), { facets: open })];
  return {
    matrix: toCsr(reducedForm(temporary, unknowns, form).partsOf(1, 1)[0]),
    border: (facets) => reducedVector(unknowns, 1, (q) => [term('push', q.times(penalty), { facets })]),
  };
}
