import type { Unknowns } from '@oseen/fem';
import { noneOf, shareOf, wholeArea, wholeMeasure } from '@oseen/fem/internal';
import { Arena } from '@oseen/kernels';
import { cg, diagonalOf, type Communicator, type Operator } from '@oseen/linalg';
import { summedOverRanks } from '@oseen/linalg/internal';
import { fixedFacets } from '../flow/constraints.js';
import { flowElements, isStableOn } from '../flow/element-pairs.js';
import type { FlowVariables } from '../flow/variables.js';
import type { Lift } from './projection.js';
import { type Choice } from './methods.js';
import { acrossProcesses, onOneProcess } from './laplacian-inverse.js';
import { product, stiffness } from './laplacian-matrices.js';

/**
 * The pressure's Schur complement in a fluid with inertia alone, L = B M^-1 B^T with a diagonal mass M, and its inverse.
 * It depends on the mesh and on which boundaries are open, and on no fluid or step, so it is factored once.
 */
export class PressureLaplacian implements Disposable {
  readonly inverse: Operator;
  /**
   * Developed flow needs the pressure gradient mu drag times its mean velocity: 8 / R^2 in a pipe and 12 / H^2 in a
   * channel, with R and H from the ratio of volume to wall area.
   */
  readonly drag: number;
  /** @internal For time steps, where L is that product and `inverse` is its factor. */
  readonly lift?: Lift;
  readonly openFacets: Int32Array;
  /** @internal For each open boundary, the right-hand side that a unit pressure beyond it gives. Together they are L 1. */
  readonly borders: Readonly<Record<string, Float64Array>>;
  private readonly matrix: Operator;
  private readonly communicator: Communicator;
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
    arena.own(matrix);
    const { halo } = unknowns.free[1];
    const { exact, build } = shareOf(mesh)
      ? acrossProcesses(matrix, halo)
      : onOneProcess({ matrix, free: unknowns.free[1], heldFacets: this.openFacets }, choice);
    if (exact && purpose === 'time steps') this.lift = toProjection?.(arena);
    this.borders = Object.fromEntries(Object.entries(outlets).map(([name, facets]) => [name, border(facets)]));
    // In an enclosure, any one pressure may be tied to the ground.
    if (noneOf(mesh, this.openFacets) && halo.communicator.rank === 0) {
      const node = halo.clear(diagonalOf(matrix)).findIndex(Boolean);
      matrix.values[matrix.pattern.position(node, node)] *= 2;
    }
    temporary[Symbol.dispose]();
    this.inverse = arena.own(build());
    this.matrix = summedOverRanks(matrix, halo);
    this.communicator = halo.communicator;
    // Slip walls and periodic boundaries do not hold the fluid back.
    const wallArea = wholeArea(mesh, [...fixedFacets(unknowns), ...this.openFacets]);
    this.drag = (mesh.dimension === 2 ? 3 : 2) * (wallArea / wholeMeasure(mesh)) ** 2;
    this.arena = arena.move();
  }

  /** @internal x = L^-1 b, beyond the accuracy of `inverse`. */
  solveClosely(b: Float64Array, x: Float64Array): void {
    const { matrix, inverse: preconditioner, communicator } = this;
    cg(matrix, b, x.fill(0), { preconditioner, communicator, tolerance: 1e-8, maxIterations: 50 });
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }
}
