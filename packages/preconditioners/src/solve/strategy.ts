import { heapUsage } from '@oseen/kernels';
import { planCholesky, planLu, type FactorizationPlan } from '@oseen/linalg';
import {
  direct,
  isDirect,
  needsSymmetry,
  obstacle,
  recipe,
  SPARSE_METHODS,
  SPARSE_PRECONDITIONERS,
} from './recipes.js';
import type { Recipe, SparseMethod, SparsePreconditioner } from './recipes.js';
import { dampedInverse, shiftedInverse } from './singular.js';
import type { SparseSystem } from './system.js';

/** How a sparse system is to be solved, where that is not left to the solver. */
export interface SparseMethodChoice {
  /** With neither a method nor a preconditioner, several are tried until one succeeds. */
  readonly method?: SparseMethod;
  readonly preconditioner?: SparsePreconditioner;
  /** For each iterative method that is tried. Default 5000, and 300 while a direct method is still to come. */
  readonly maxIterations?: number;
  /** How many eigenvalues nearest zero CG or MINRES removes. Finding them pays over several right-hand sides. */
  readonly deflation?: number;
}

const [FIRST_TRY, LAST_TRY] = [300, 5000];
/** Up to `small` unknowns factoring comes first, and past `large` it comes last. Between them its cost decides. */
const UNKNOWNS = { small: 10_000, large: 400_000 };
/** Operations of a factorisation: for each entry of the matrix, to beat an iteration; and in all, to be tried at all. */
const FLOPS = { cheap: 10_000, most: 5e12 };

/**
 * The recipes for a choice that is at least partly given.
 *
 * @throws RangeError if it does not suit the system.
 */
export function requested(system: SparseSystem, choice: SparseMethodChoice): Recipe[] {
  const { method, preconditioner, maxIterations = LAST_TRY, deflation = 0 } = choice;
  const among = <Name extends string>(names: readonly Name[], given?: Name): readonly Name[] => {
    if (given === undefined || names.includes(given)) return given ? [given] : names;
    throw new RangeError(`There is no "${given}". The choices are ${names.join(', ')}.`);
  };
  const methods = among(SPARSE_METHODS, method).filter((name) => deflation === 0 || needsSymmetry(name));
  const pairs = among(SPARSE_PRECONDITIONERS, preconditioner).flatMap((name) => {
    const fitting = methods.find((each) => !obstacle(system, each, isDirect(each) ? preconditioner : name));
    return fitting ? [recipe(system, fitting, name, maxIterations)] : [];
  });
  if (pairs.length > 0) return pairs.slice(0, isDirect(method) ? 1 : 2);
  const likeliest = method ?? (deflation > 0 ? 'minres' : 'gmres');
  const cause =
    methods.length > 0 ? obstacle(system, likeliest, preconditioner ?? 'block') : 'deflation needs cg or minres';
  throw new RangeError(`That choice does not suit this system: ${cause}. Choose another, or none.`);
}

/** From the likely quickest to the sturdiest. `isSingular` tells whether a factorisation has found that by now. */
export function* automatic(
  system: SparseSystem,
  { maxIterations }: SparseMethodChoice,
  isSingular: () => boolean,
): Iterable<Recipe> {
  const { matrix, symmetric, diagonal, blockSizes } = system;
  const definite = symmetric && diagonal === 'positive';
  const iterations = (limit: number, ...pairs: [SparseMethod, SparsePreconditioner][]): Recipe[] =>
    pairs.flatMap(([method, name]) =>
      obstacle(system, method, name) ? [] : recipe(system, method, name, maxIterations ?? limit),
    );
  let known: FactorizationPlan | undefined;
  const plan = (): FactorizationPlan => (known ??= (definite ? planCholesky : planLu)(matrix));
  const isCheap = (): boolean =>
    matrix.rows <= UNKNOWNS.large && plan().flops <= FLOPS.cheap * matrix.values.length && isPossible(plan());

  if (matrix.rows > UNKNOWNS.small && (definite || !isCheap())) {
    if (definite) yield* iterations(FIRST_TRY, ['cg', 'multigrid']);
    else yield* iterations(FIRST_TRY, ['gmres', blockSizes ? 'block' : 'ilu0'], ['gmres', 'ilu2']);
  }
  if (!isPossible(plan())) {
    return yield* iterations(
      LAST_TRY,
      ['cg', 'ichol'],
      ['minres', 'block'],
      ['bicgstab', 'ilu2'],
      [symmetric ? 'minres' : 'gmres', 'none'],
    );
  }
  yield direct(definite ? 'cholesky' : 'lu', (arena) => arena.own(plan().factor()));
  if (definite) yield recipe(system, 'lu');
  if (!isSingular()) return;
  yield direct('shifted lu', (arena) => shiftedInverse(arena, matrix));
  // Twice the unknowns at each node take eight times the work.
  if (8 * plan().flops <= FLOPS.most / 20) yield direct('least squares', (arena) => dampedInverse(arena, matrix));
}

function isPossible({ flops, bytes }: FactorizationPlan): boolean {
  return flops <= FLOPS.most && bytes <= heapUsage().capacity - heapUsage().used;
}
