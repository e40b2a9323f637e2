import { Arena } from '@oseen/kernels';
import { axpy, copy, type SparseMatrix } from '@oseen/linalg';
import { combine } from '@oseen/linalg/internal';
import type { CompiledForm } from '../assembly/compiled-form.js';
import type { CompiledIntegral } from '../assembly/compiled-integral.js';
import { compilePasses } from '../assembly/passes.js';
import type { StoredTerm } from '../assembly/stored-term.js';
import { sameCoupling, TensorStore } from '../assembly/tensor-store.js';
import type { Coupling, Target } from '../compiler/assembly-program.js';
import { FormError } from '../language/expression.js';
import type { FunctionSpace } from '../spaces/function-space.js';

/** A matrix in one block of a system. A block may have a shared scalar one and one that couples components, and both
 * again on the wider pattern of jumps. */
export interface SystemPart {
  /** Indices into the system's spaces. */
  readonly row: number;
  readonly column: number;
  readonly matrix: SparseMatrix;
  /** Grows each time the values change. */
  revision: number;
}

interface Part extends SystemPart {
  readonly terms: readonly { term: StoredTerm; matrix: SparseMatrix }[];
  readonly varies: boolean;
  summedAt?: string;
}

/** A x = b for a sum of forms, before any constraint. Vectors hold the values of each space in turn. */
export class LinearSystem implements Disposable {
  /** Where each space's values start, and the size at the end. */
  readonly offsets: readonly number[];
  readonly size: number;
  readonly rightHandSide: Float64Array;
  private readonly ownParts: Part[];
  private readonly passes: readonly CompiledIntegral[];
  private readonly target: Target;
  private readonly arena: Arena;

  /** Borrows the forms. Call `update` before using the system. */
  constructor(
    readonly spaces: readonly FunctionSpace[],
    private readonly forms: readonly CompiledForm[],
  ) {
    if (new Set(spaces).size < spaces.length) throw new FormError('Each unknown needs a space of its own.');
    using arena = new Arena();
    this.offsets = spaces.reduce((starts, { size }, k) => [...starts, starts[k] + size], [0]);
    this.size = this.offsets[spaces.length];
    this.rightHandSide = arena.f64(this.size);
    const store = arena.own(new TensorStore(forms[0].assembler));
    this.target = {
      matrix: (coupling) => store.matrix(coupling),
      vector: (space) => this.slice(this.rightHandSide, this.indexOf(space)),
    };

    const stored = forms.flatMap((form) => form.stored);
    this.passes = compilePasses(
      forms[0].assembler,
      forms.flatMap((form) => form.varying),
      arena,
    );
    const varying = this.passes.flatMap((pass) => pass.couplings);
    const couplings: Coupling[] = [...stored.flatMap((term) => term.store.matrices), ...varying];
    const distinct = couplings.filter(
      (coupling, k) => couplings.findIndex((other) => sameCoupling(coupling, other)) === k,
    );
    this.ownParts = distinct.map((coupling) => {
      const terms = stored.flatMap((term) => {
        const matrix = term.store.find(coupling);
        return matrix ? [{ term, matrix }] : [];
      });
      const varies = varying.some((other) => sameCoupling(coupling, other));
      const isBorrowed = !varies && terms.length === 1 && terms[0].term.isWeighted;
      const matrix = isBorrowed ? terms[0].matrix : store.matrix(coupling);
      return {
        row: this.indexOf(coupling.test),
        column: this.indexOf(coupling.trial),
        matrix,
        revision: 0,
        terms,
        varies,
      };
    });
    this.arena = arena.move();
  }

  get parts(): readonly SystemPart[] {
    return this.ownParts;
  }

  /** The values of one space, as a view of a vector of this system. */
  slice(vector: Float64Array, space: number): Float64Array {
    return vector.subarray(this.offsets[space], this.offsets[space + 1]);
  }

  /** Follows the current parameters and fields. Only terms that read a field are assembled every time. */
  update(): void {
    this.rightHandSide.fill(0);
    for (const term of this.forms.flatMap((form) => form.stored)) {
      term.update();
      for (const [space, vector] of term.store.vectors) axpy(term.weight, vector, this.target.vector(space));
    }
    for (const product of this.forms.flatMap((form) => form.products)) product.addTo(this.target);
    for (const part of this.ownParts) startFromStoredTerms(part);
    for (const pass of this.passes) pass.addTo(this.target);
  }

  /** result = b - A x */
  residual(x: Float64Array, result: Float64Array): void {
    copy(this.rightHandSide, result);
    for (const { row, column, matrix } of this.parts)
      matrix.accumulate(-1, this.slice(x, column), this.slice(result, row));
  }

  /** The same for the equations of the first space, of which only those at some nodes are made right. */
  residualAt(nodes: Int32Array, values: readonly Float64Array[], result: Float64Array): void {
    copy(this.slice(this.rightHandSide, 0), result);
    for (const { row, column, matrix } of this.parts)
      if (row === 0) matrix.accumulate(-1, values[column], result, nodes);
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }

  private indexOf(space: FunctionSpace): number {
    const index = this.spaces.indexOf(space);
    if (index < 0) throw new FormError(`The form uses a ${space.element.name} space that is not among the system's.`);
    return index;
  }
}

function startFromStoredTerms(part: Part): void {
  const { terms, matrix, varies } = part;
  const state = terms.map(({ term }) => [term.weight, term.assemblies]).join();
  if (!varies && state === part.summedAt) return;
  part.summedAt = state;
  part.revision++;
  if (matrix === terms[0]?.matrix) return;
  const present = terms.filter(({ term }) => term.weight !== 0);
  combine(
    present.map(({ term }) => term.weight),
    present.map((each) => each.matrix.values),
    0,
    matrix.values,
  );
}
