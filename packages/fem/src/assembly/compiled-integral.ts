import { Arena } from '@oseen/kernels';
import type { SparsityPattern } from '@oseen/linalg';
import { assemblyProgram, couplingOf, type Coupling, type Target } from '../compiler/assembly-program.js';
import { localTensors, type LocalTensors } from '../compiler/local-tensors.js';
import { productsOf } from '../compiler/products.js';
import { pullback, type CellKind } from '../compiler/pullback.js';
import { looksAcross } from '../language/elsewhere.js';
import { FormError, type Expression } from '../language/expression.js';
import { multiply } from '../language/scalar.js';
import type { Domain } from '../language/term.js';
import type { FunctionSpace } from '../spaces/function-space.js';
import type { Assembler } from './assembler.js';

/** Integrands on one domain, compiled into one pass over its cells. */
export interface CompiledIntegral extends Disposable {
  /** The matrices that it adds to, perhaps with repeats. */
  readonly couplings: readonly Coupling[];
  /** The spaces whose right-hand side it adds to. */
  readonly loaded: readonly FunctionSpace[];
  addTo(target: Target): void;
}

export function compileIntegral(
  assembler: Assembler,
  integrands: readonly { name: string; integrand: Expression }[],
  domain: Domain,
  degree: number,
  only?: 'diagonal',
): CompiledIntegral {
  const stranger = integrands.find(({ integrand: { mesh } }) => mesh && mesh !== assembler.mesh);
  if (stranger) throw new FormError(`The term "${stranger.name}" lives on another mesh than its assembler.`);
  using arena = new Arena();
  const tensorsOn = (kind: CellKind): LocalTensors => {
    const { of, measure } = pullback(assembler.mesh, kind);
    return localTensors(
      integrands.map(({ name, integrand }) => productsOf(multiply(of(integrand.entries[0]), measure), name)),
    );
  };
  const patternOf = ({ test, trial, wide }: Coupling): SparsityPattern => assembler.pattern(test, trial, wide);
  const known = new Map<string, LocalTensors>();
  const twoSided = looksAcross(integrands.map(({ integrand }) => integrand));
  const passes = assembler.groups(domain, twoSided, arena).map((group) => {
    const { curved, facet, neighbor } = group.kind;
    const key = [curved, facet, neighbor?.curved, neighbor?.facet].join();
    const tensors = known.get(key) ?? tensorsOn(group.kind);
    known.set(key, tensors);
    const program = assemblyProgram(
      arena,
      group,
      group.rule(degree),
      only ? { ...tensors, vectors: [] } : tensors,
      only ? undefined : patternOf,
    );
    return { group, tensors, program };
  });
  const owned = arena.move();
  return {
    couplings: passes.flatMap(({ tensors }) => tensors.matrices.map(couplingOf)),
    loaded: passes.flatMap(({ tensors }) => tensors.vectors.map(({ test }) => test.space)),
    addTo: (target) => passes.forEach(({ group, program }) => program.run(group.colors, target)),
    [Symbol.dispose]: () => owned[Symbol.dispose](),
  };
}
