import { Arena } from '@oseen/kernels';
import { readsData, termsOf, type Form, type Term } from '../language/term.js';
import type { Assembler } from './assembler.js';
import { storedProduct, type StoredProduct } from './stored-product.js';
import { StoredTerm } from './stored-term.js';

/** A form that is ready to be added to systems. The terms that read no field are assembled here, once. */
export class CompiledForm implements Disposable {
  /** @internal */
  readonly stored: readonly StoredTerm[];
  /** @internal */
  readonly products: readonly StoredProduct[];
  /** @internal The other terms. A system compiles them, together with those of its other forms. */
  readonly varying: readonly Term[];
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
    this.varying = others.filter((_, k) => !products[k]);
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
