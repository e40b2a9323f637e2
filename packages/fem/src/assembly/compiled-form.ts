import { Arena } from '@oseen/kernels';
import { atomsOf } from '../language/calculus.js';
import { valueOf } from '../language/scalar.js';
import { quadratureDegree, readsData, termsOf, weighted, type Form, type Term } from '../language/term.js';
import type { Assembler } from './assembler.js';
import { compileIntegral, type CompiledIntegral } from './compiled-integral.js';
import { TensorStore } from './tensor-store.js';

/** A term that reads no field. It keeps its matrices, unweighted, until a parameter inside its integrand changes. */
export class StoredTerm implements Disposable {
  readonly store: TensorStore;
  /** How often it has been assembled. */
  assemblies = 0;
  private readonly integral: CompiledIntegral;
  private readonly parameters: readonly { readonly value: number }[];
  private assembledAt?: string;

  constructor(
    assembler: Assembler,
    readonly term: Term,
  ) {
    this.integral = compileIntegral(assembler, [term], term, quadratureDegree(term.integrand, term));
    this.store = new TensorStore(assembler);
    this.parameters = atomsOf(term.integrand.entries).flatMap((node) => (node.kind === 'parameter' ? node.source : []));
  }

  get weight(): number {
    return valueOf(this.term.weight.entries[0]);
  }

  update(): void {
    const values = this.parameters.map(({ value }) => value).join();
    if (values === this.assembledAt) return;
    this.store.clear();
    this.integral.addTo(this.store);
    this.assembledAt = values;
    this.assemblies++;
  }

  [Symbol.dispose](): void {
    this.store[Symbol.dispose]();
    this.integral[Symbol.dispose]();
  }
}

/** A form that is ready to be added to systems. The terms that read no field are assembled here, once. */
export class CompiledForm implements Disposable {
  /** @internal */
  readonly stored: readonly StoredTerm[];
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
    this.varying = passesOver(terms.filter(({ integrand }) => readsData(integrand))).map((pass) => {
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
    const pass = passes.find(([first]) =>
      (['cells', 'facets', 'rule', 'degree'] as const).every((key) => first[key] === term[key]),
    );
    if (pass) pass.push(term);
    else passes.push([term]);
  }
  return passes;
}
