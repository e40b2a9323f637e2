import { Arena } from '@oseen/kernels';
import { SparseMatrix } from '@oseen/linalg';
import type { Coupling, Target } from '../compiler/assembly-program.js';
import type { FunctionSpace } from '../spaces/function-space.js';
import type { Assembler } from './assembler.js';

export const sameCoupling = (a: Coupling, b: Coupling): boolean =>
  a.test === b.test && a.trial === b.trial && a.wide === b.wide && a.block.shared === b.block.shared;

/** Matrices and vectors to assemble into, each allocated when it is first asked for. */
export class TensorStore implements Target, Disposable {
  readonly matrices: (Coupling & { readonly matrix: SparseMatrix })[] = [];
  readonly vectors = new Map<FunctionSpace, Float64Array>();
  private readonly arena = new Arena();

  constructor(private readonly assembler: Assembler) {}

  find(coupling: Coupling): SparseMatrix | undefined {
    return this.matrices.find((entry) => sameCoupling(entry, coupling))?.matrix;
  }

  matrix(coupling: Coupling): SparseMatrix {
    let matrix = this.find(coupling);
    if (!matrix) {
      matrix = this.arena.own(
        new SparseMatrix(this.assembler.pattern(coupling.test, coupling.trial, coupling.wide), coupling.block),
      );
      this.matrices.push({ ...coupling, matrix });
    }
    return matrix;
  }

  vector(test: FunctionSpace): Float64Array {
    const vector = this.vectors.get(test) ?? this.arena.f64(test.size);
    this.vectors.set(test, vector);
    return vector;
  }

  clear(): void {
    for (const { matrix } of this.matrices) matrix.values.fill(0);
    for (const vector of this.vectors.values()) vector.fill(0);
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }
}
