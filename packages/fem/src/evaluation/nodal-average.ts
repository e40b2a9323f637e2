import { Arena } from '@oseen/kernels';
import { cellGroups } from '../assembly/cell-group.js';
import { pullback } from '../compiler/pullback.js';
import { samplingProgram } from '../compiler/sampling-program.js';
import { describe, expression, FormError, range, type Operand } from '../language/expression.js';
import type { Domain } from '../language/term.js';
import { localFacetNodes, type FunctionSpace } from '../spaces/function-space.js';

/**
 * An expression at the nodes of a space, compiled once. Where the cells (or facets) of the domain disagree, as on a
 * gradient, a node takes their mean, weighted by measure. Nodes outside the domain get zero.
 */
export class NodalAverage implements Disposable {
  private readonly passes: ((sums: Float64Array, weights: Float64Array) => void)[];
  private readonly arena: Arena;

  constructor(
    private readonly space: FunctionSpace,
    operand: Operand,
    domain: Domain = {},
  ) {
    const { mesh, components, nodesPerCell, cellNodes } = space;
    const value = expression(operand);
    if (value.entries.length !== components || (value.mesh && value.mesh !== mesh)) {
      throw new FormError(`Expected ${components} components on the space's own mesh, and got ${describe(value)}.`);
    }
    using arena = new Arena();
    const groups = cellGroups(mesh, domain).map((group) => arena.own(group));
    this.passes = groups.map((group) => {
      const local = group.facet === undefined ? range(nodesPerCell) : localFacetNodes(space, group.facet);
      const { of, measure } = pullback(mesh, group);
      const points = local.map((i) => space.reference.nodes[i]);
      const program = samplingProgram(arena, group, points, [measure, ...value.entries.map(of)], group.sequence);
      return (sums, weights) => {
        using scratch = new Arena();
        const samples = scratch.uninitialised(group.cells.length * local.length * (components + 1));
        program.run(group.colours, samples);
        let at = 0;
        for (const cell of group.cells) {
          for (const i of local) {
            const node = cellNodes[cell * nodesPerCell + i];
            const weight = samples[at++];
            weights[node] += weight;
            for (let c = 0; c < components; c++) sums[node * components + c] += weight * samples[at++];
          }
        }
      };
    });
    this.arena = arena.move();
  }

  /** The space's values, for the current fields and parameters. */
  evaluate(): Float64Array {
    const { size, nodeCount, components } = this.space;
    const [sums, weights] = [new Float64Array(size), new Float64Array(nodeCount)];
    for (const pass of this.passes) pass(sums, weights);
    for (let node = 0; node < nodeCount; node++) {
      if (weights[node] > 0) for (let c = 0; c < components; c++) sums[node * components + c] /= weights[node];
    }
    return sums;
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }
}
