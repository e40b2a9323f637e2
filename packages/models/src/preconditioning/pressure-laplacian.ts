import type { Unknowns } from '@oseen/fem';
import { meshMeasure, surfaceMeasures } from '@oseen/geometry';
import { Arena } from '@oseen/kernels';
import { cg, planCholesky, type Inverse, type SparseMatrix } from '@oseen/linalg';
import { algebraicMultigrid } from '@oseen/preconditioners';
import { fixedFacets } from '../flow/constraints.js';
import { flowElements, isStableOn } from '../flow/element-pairs.js';
import type { FlowVariables } from '../flow/variables.js';
import type { Lift } from './projection.js';
import { FIELD_METHODS } from './field-methods.js';
import { buildChoice, nameOf, type Choice } from './methods.js';
import { product, stiffness } from './laplacian-matrices.js';

/** Multigrid takes over from a Cholesky factor that has this many entries for each unknown. */
const LARGEST_FILL = 400;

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
  /** For time steps, where L is that product and `inverse` is its factor. */
  readonly lift?: Lift;
  readonly openFacets: Int32Array;
  /** For each open boundary, the right-hand side that a unit pressure beyond it gives. Together they are L 1. */
  readonly borders: Readonly<Record<string, Float64Array>>;
  private readonly matrix: SparseMatrix;
  private readonly arena: Arena;

  /** `outlets` gives the facets of each open boundary. With no `choice` of an inverse, the factor's size decides. */
  constructor(
    variables: FlowVariables,
    unknowns: Unknowns,
    outlets: Readonly<Record<string, Int32Array>>,
    purpose: 'time steps' | 'steady flow',
    choice?: Choice,
  ) {
    const { mesh, elements } = variables;
    this.openFacets = Int32Array.from(Object.values(outlets).flatMap((facets) => [...facets]));
    using arena = new Arena();
    using temporary = new Arena();
    const { matrix, border, toProjection } = (isStableOn(flowElements(elements), mesh) ? product : stiffness)(
      temporary,
      variables,
      unknowns,
      this.openFacets,
    );
    this.matrix = arena.own(matrix);
    const plan = !choice || nameOf(choice) === 'direct' ? planCholesky(matrix, { precision: 'single' }) : undefined;
    const factored = plan && (choice || plan.entries <= LARGEST_FILL * matrix.rows);
    if (factored && purpose === 'time steps') this.lift = toProjection?.(arena);
    this.borders = Object.fromEntries(Object.entries(outlets).map(([name, facets]) => [name, border(facets)]));
    // In an enclosure, any one pressure may be tied to the ground.
    if (this.openFacets.length === 0) matrix.values[matrix.pattern.position(0, 0)] *= 2;
    temporary[Symbol.dispose]();
    this.inverse = arena.own(
      factored
        ? plan.factor()
        : choice
          ? buildChoice(FIELD_METHODS, choice, { matrix, free: unknowns.free[1], heldFacets: this.openFacets })
          : algebraicMultigrid(matrix),
    );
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
