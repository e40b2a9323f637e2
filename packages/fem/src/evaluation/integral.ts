import type { Mesh } from '@oseen/geometry';
import { Arena } from '@oseen/kernels';
import { sumOverRanks } from '@oseen/linalg/internal';
import { cellGroups, domainSize } from '../assembly/domain.js';
import { integrationProgram } from '../compiler/integration-program.js';
import { pullback } from '../compiler/pullback.js';
import { inner } from '../language/algebra.js';
import { looksAcross } from '../language/elsewhere.js';
import { expression, FormError, scalarOf, type Operand } from '../language/expression.js';
import { multiply } from '../language/scalar.js';
import { quadratureDegree, type Domain, type IntegralOptions } from '../language/term.js';
import { communicatorOf, ownedCells, ownedFacets, shareOf } from '../parallel/share.js';

function ownedDomain(mesh: Mesh, { cells, facets }: Domain = {}): Domain {
  return facets ? { facets: ownedFacets(mesh, facets) } : { cells: ownedCells(mesh, cells) };
}

/** The integral of an expression of fields and parameters, compiled once and evaluated as they change. It knows only this process's cells. */
export class Integral implements Disposable {
  private readonly width: number;
  private readonly count: number;
  private readonly passes: ((output: Float64Array) => void)[];
  private readonly arena: Arena;

  constructor(mesh: Mesh, operand: Operand, options: IntegralOptions = {}) {
    const integrand = expression(operand);
    if (integrand.mesh && integrand.mesh !== mesh) throw new FormError('The integrand lives on another mesh.');
    using arena = new Arena();
    this.width = integrand.entries.length;
    this.count = domainSize(mesh, options);
    const groups = cellGroups(mesh, options, looksAcross([integrand])).map((group) => arena.own(group));
    this.passes = groups.map((group) => {
      const { of, measure } = pullback(mesh, group.kind);
      const scalars = integrand.entries.map((entry) => multiply(of(entry), measure));
      const program = integrationProgram(arena, group, group.rule(quadratureDegree(integrand, options)), scalars);
      return (output) => program.run(group.colors, output);
    });
    this.arena = arena.move();
  }

  /** The components of the integral over each cell or facet of the domain in turn. */
  parts(): Float64Array {
    using arena = new Arena();
    const output = arena.f64(this.count * this.width);
    for (const pass of this.passes) pass(output);
    return output.slice();
  }

  /** The components of the whole integral. */
  total(): number[] {
    const sums = new Array<number>(this.width).fill(0);
    const parts = this.parts();
    for (let k = 0; k < parts.length; k++) sums[k % this.width] += parts[k];
    return sums;
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }
}

/** The integral of a scalar. On the parts of a mesh, all processes ask together, and get that over the whole. */
export function integrate(mesh: Mesh, integrand: Operand, options?: IntegralOptions): number {
  scalarOf(expression(integrand), 'The integrand');
  using integral = new Integral(
    mesh,
    integrand,
    shareOf(mesh) ? { ...options, ...ownedDomain(mesh, options) } : options,
  );
  return sumOverRanks(integral.total()[0], communicatorOf(mesh));
}

/** The L2 norm. That of a gradient is the H1 seminorm. */
export function l2Norm(mesh: Mesh, operand: Operand, options?: IntegralOptions): number {
  return Math.sqrt(integrate(mesh, inner(operand, operand), options));
}
