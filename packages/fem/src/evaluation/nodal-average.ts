import { Arena } from '@oseen/kernels';
import { cellGroups } from '../assembly/domain.js';
import { pullback } from '../compiler/pullback.js';
import { samplingProgram } from '../compiler/sampling-program.js';
import type { Functional } from '../elements/element.js';
import { looksAcross } from '../language/elsewhere.js';
import { describe, expression, FormError, range, type Operand } from '../language/expression.js';
import type { Domain } from '../language/term.js';
import { localFacetNodes, valueSize, type FunctionSpace } from '../spaces/function-space.js';

/**
 * An expression at the nodes of a space, compiled once. Where the cells (or facets) of the domain disagree, as on a
 * gradient, a node takes their mean, weighted by measure. Nodes outside the domain get zero. Where a node stands for a
 * mean or a flux, it gets that.
 */
export class NodalAverage implements Disposable {
  private readonly passes: ((sums: Float64Array, weights: Float64Array) => void)[];
  private readonly arena: Arena;

  constructor(
    private readonly space: FunctionSpace,
    operand: Operand,
    domain: Domain = {},
  ) {
    const { mesh, components, nodesPerCell, cellNodes, signs, reference } = space;
    const value = expression(operand);
    const size = valueSize(space);
    if (value.entries.length !== size || (value.mesh && value.mesh !== mesh)) {
      throw new FormError(`Expected ${size} components on the space's own mesh, and got ${describe(value)}.`);
    }
    const functionalOf = (i: number): Functional =>
      reference.functionals?.[i] ?? [{ point: reference.nodes[i], weights: [1] }];
    using arena = new Arena();
    const groups = cellGroups(mesh, domain, looksAcross([value])).map((group) => arena.own(group));
    this.passes = groups.map((group) => {
      const { facet } = group.kind;
      const local = facet === undefined ? range(nodesPerCell) : localFacetNodes(space, facet);
      const points = [...new Set(local.flatMap((i) => functionalOf(i).map(({ point }) => point)))];
      // A cell's samples are, for each point, the measure and then the entries.
      const terms = local.map((i) =>
        functionalOf(i).flatMap(({ point, weights }) =>
          weights.map((weight, entry) => ({ weight, at: points.indexOf(point) * (size + 1) + 1 + entry })),
        ),
      );
      const { of, measure, inversePiola } = pullback(mesh, group.kind);
      const entries = reference.piola ? inversePiola(value.entries.map(of)) : value.entries.map(of);
      const program = samplingProgram(arena, group, points, [measure, ...entries], group.sequence);
      return (sums, weights) => {
        using scratch = new Arena();
        const perCell = points.length * (size + 1);
        const samples = scratch.uninitialized(group.cells.length * perCell);
        program.run(group.colors, samples);
        for (let k = 0; k < group.cells.length; k++) {
          for (let l = 0; l < local.length; l++) {
            const place = group.cells[k] * nodesPerCell + local[l];
            const node = cellNodes[place];
            const share = samples[k * perCell + terms[l][0].at - 1];
            weights[node] += share;
            for (const { weight, at } of terms[l]) {
              const factor = share * weight * (signs ? signs[place] : 1);
              for (let c = 0; c < components; c++)
                sums[node * components + c] += factor * samples[k * perCell + at + c];
            }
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
