import { atomsOf } from '../language/calculus.js';
import { valueOf } from '../language/scalar.js';
import { quadratureDegree, weighted, type Term } from '../language/term.js';
import type { Assembler } from './assembler.js';
import { compileIntegral, type CompiledIntegral } from './compiled-integral.js';
import { TensorStore } from './tensor-store.js';

/**
 * A term that reads no field. It keeps its matrices, without any weight that may change, until a parameter inside its
 * integrand changes.
 */
export class StoredTerm implements Disposable {
  readonly store: TensorStore;
  /** How often it has been assembled. */
  assemblies = 0;
  /** Whether the weight is a constant, and so part of the matrices. */
  readonly isWeighted: boolean;
  private readonly integral: CompiledIntegral;
  private readonly parameters: readonly { readonly value: number }[];
  private assembledAt?: string;

  constructor(
    assembler: Assembler,
    readonly term: Term,
  ) {
    this.isWeighted = term.weight.entries[0].kind === 'constant';
    const integrand = this.isWeighted ? weighted(term) : term.integrand;
    this.integral = compileIntegral(
      assembler,
      [{ name: term.name, integrand }],
      term,
      quadratureDegree(term.integrand, term),
    );
    this.store = new TensorStore(assembler);
    this.parameters = atomsOf(term.integrand.entries).flatMap((node) => (node.kind === 'parameter' ? node.source : []));
  }

  get weight(): number {
    return this.isWeighted ? 1 : valueOf(this.term.weight.entries[0]);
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
