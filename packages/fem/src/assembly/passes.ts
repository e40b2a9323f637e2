import type { Arena } from '@oseen/kernels';
import { quadratureDegree, sameIntegral, weighted, type Term } from '../language/term.js';
import { cellRule } from '../quadrature/cell-rules.js';
import type { Assembler } from './assembler.js';
import { compileIntegral, type CompiledIntegral } from './compiled-integral.js';

function grouped<T>(items: readonly T[], alike: (a: T, b: T) => boolean): T[][] {
  const groups: T[][] = [];
  for (const item of items) {
    const group = groups.find(([first]) => alike(first, item));
    if (group) group.push(item);
    else groups.push([item]);
  }
  return groups;
}

const highestDegree = (terms: readonly Term[]): number =>
  Math.max(...terms.map((term) => quadratureDegree(term.integrand, term)));

/**
 * Compiles terms into few passes over the cells, which `owner` keeps. Those that leave the degree open share the
 * highest of their rules, and terms on the same cells share a pass if their degrees come to one rule.
 */
export function compilePasses(assembler: Assembler, terms: readonly Term[], owner: Arena): CompiledIntegral[] {
  const points = (group: readonly Term[]): number => cellRule(assembler.mesh.shape, highestDegree(group)).points.length;
  const passes = grouped(
    grouped(terms, sameIntegral),
    (a, b) => !a[0].facets && sameIntegral(a[0], { ...b[0], degree: a[0].degree }) && points(a) === points(b),
  );
  return passes.map((groups) => {
    const pass = groups.flat();
    const integrands = pass.map((term) => ({ name: term.name, integrand: weighted(term) }));
    return owner.own(compileIntegral(assembler, integrands, pass[0], highestDegree(pass)));
  });
}
