import { Arena } from '@oseen/kernels';
import {
  quadratureDegree,
  readsData,
  sameIntegral,
  termsOf,
  weighted,
  type Form,
  type Term,
} from '../language/term.js';
import type { Assembler } from './assembler.js';
import { compileIntegral, type CompiledIntegral } from './compiled-integral.js';
import { storedProduct, type StoredProduct } from './stored-product.js';
import { StoredTerm } from './stored-term.js';

/** A form that is ready to be added to systems. The terms that read no field are assembled here, once. */
export class CompiledForm implements Disposable {
  /** @internal */
  readonly stored: readonly StoredTerm[];
  /** @internal */
  readonly products: readonly StoredProduct[];
  /** @internal The other terms, with one pass over the cells for each domain. */
  readonly varying: readonly CompiledIntegral[];
  private readonly arena: Arena;

  constructor(
    readonly assembler: Assembler,
    readonly form: Form,
  ) {
    using arena = new Arena();
    const terms = termsOf(form);
    this.stored = terms
      .filter(({ integrand }) => !readsData(integrand))
      .map((term) => arena.own(new StoredTerm(assembler, term)));
    for (const term of this.stored) term.update();
    const others = terms.filter(({ integrand }) => readsData(integrand));
    const products = others.map((term) => storedProduct(term, this.stored));
    this.products = products.filter((product) => product !== undefined);
    this.varying = passesOver(others.filter((_, k) => !products[k])).map((pass) => {
      const degree = Math.max(...pass.map((term) => quadratureDegree(term.integrand, term)));
      const integrands = pass.map((term) => ({ name: term.name, integrand: weighted(term) }));
      return arena.own(compileIntegral(assembler, integrands, pass[0], degree));
    });
    this.arena = arena.move();
  }

  /** How often each term that reads no field has been assembled, by name. */
  get assemblies(): Record<string, number> {
    return Object.fromEntries(this.stored.map(({ term, assemblies }) => [term.name, assemblies]));
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }
}

/** Terms share a pass, with the highest of their rules, unless they ask for different domains or degrees. */
function passesOver(terms: readonly Term[]): Term[][] {
  const passes: Term[][] = [];
  for (const term of terms) {
    const pass = passes.find(([first]) => sameIntegral(first, term));
    if (pass) pass.push(term);
    else passes.push([term]);
  }
  return passes;
}
