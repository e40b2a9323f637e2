import type { Arena } from '@oseen/kernels';
import { bicgstab, cg, cholesky, diagonalOf, gmres, lu, minres, richardson } from '@oseen/linalg';
import type { DeflatedOptions, IterativeMethod, Operator } from '@oseen/linalg';
import { incompleteCholesky } from '../incomplete/cholesky.js';
import { ilu0 } from '../incomplete/ilu0.js';
import { ilu2 } from '../incomplete/ilu2.js';
import { jacobi } from '../jacobi.js';
import { blockDiagonal } from '../saddle-point/block-diagonal.js';
import { blockTriangular } from '../saddle-point/block-triangular.js';
import { inexactUzawa, type UzawaParts } from '../saddle-point/uzawa.js';
import { schwarz } from '../schwarz/schwarz.js';
import { algebraicBlocks, scaledMultigrid } from './algebraic-blocks.js';
import type { SparseSystem } from './system.js';

/** The names that `solveSparse` takes. Where it has a choice, it tries those that suit in this order. */
export const SPARSE_METHODS = ['cg', 'minres', 'gmres', 'bicgstab', 'richardson', 'uzawa', 'cholesky', 'lu'] as const;
/** The preconditioners that `solveSparse` takes. */
export const SPARSE_PRECONDITIONERS = [
  'multigrid',
  'block',
  'ichol',
  'ilu0',
  'ilu2',
  'schwarz',
  'jacobi',
  'none',
] as const;
/** One of `SPARSE_METHODS`. */
export type SparseMethod = (typeof SPARSE_METHODS)[number];
/** One of `SPARSE_PRECONDITIONERS`. */
export type SparsePreconditioner = (typeof SPARSE_PRECONDITIONERS)[number];

/** One way to solve a system. Direct methods iterate too, to refine their solution. */
export interface Recipe {
  readonly method: string;
  readonly preconditioner?: SparsePreconditioner;
  readonly iterate: IterativeMethod<DeflatedOptions>;
  readonly maxIterations: number;
  build(arena: Arena): Operator | undefined;
}

const REFINEMENTS = 30;

const flexibleGmres: IterativeMethod = (A, b, x, options) => gmres(A, b, x, { ...options, flexible: true });
const ITERATIONS = { cg, minres, gmres: flexibleGmres, bicgstab, richardson, uzawa: flexibleGmres };

export const isDirect = (method?: string): method is 'cholesky' | 'lu' => method === 'cholesky' || method === 'lu';
export const needsSymmetry = (method?: string): boolean => method === 'cg' || method === 'minres';

/** All blocks but the last count as the first. */
const firstBlock = ({ matrix, blockSizes = [] }: SparseSystem): number => matrix.rows - (blockSizes.at(-1) ?? 0);

function blockPreconditioner(parts: UzawaParts, method: SparseMethod, symmetric: boolean): Operator {
  if (method === 'minres') return blockDiagonal([parts.first, parts.schur]);
  return method === 'uzawa' ? inexactUzawa(parts, { symmetric }) : blockTriangular(parts);
}

type Builder = (arena: Arena, system: SparseSystem, method: SparseMethod) => Operator | undefined;

const BUILDERS: Record<SparsePreconditioner, Builder> = {
  multigrid: (arena, system) => arena.own(scaledMultigrid(system, system.matrix)),
  block: (arena, system, method) =>
    blockPreconditioner(algebraicBlocks(arena, system, firstBlock(system)), method, system.symmetric),
  ichol: (arena, { matrix }) => arena.own(incompleteCholesky(matrix)),
  ilu0: (arena, { matrix }) => arena.own(ilu0(matrix)),
  ilu2: (arena, { matrix, blockSizes }) => arena.own(ilu2(matrix, { blockSizes })),
  schwarz(arena, { matrix, blockSizes }, method) {
    const options = needsSymmetry(method) ? { symmetric: true, local: cholesky } : { blockSizes };
    return arena.own(schwarz(matrix, options));
  },
  jacobi: (arena, { matrix }) => arena.own(jacobi(matrix)),
  none: () => undefined,
};

/** Why a method, with or without a preconditioner, is not defined for a system, if it is not. */
export function obstacle(system: SparseSystem, method: SparseMethod, name?: SparsePreconditioner): string | undefined {
  const { matrix, symmetric, diagonal, blockSizes = [] } = system;
  const definite = symmetric && diagonal === 'positive';
  if ((needsSymmetry(method) || method === 'cholesky') && !symmetric) return `${method} needs a symmetric matrix`;
  if ((method === 'cg' || method === 'cholesky') && !definite) return `${method} needs a definite matrix`;
  if (isDirect(method)) return name && `${method} takes no preconditioner`;
  if (method === 'uzawa' && name !== 'block') return 'uzawa goes with the block preconditioner';
  if (name === 'ichol') return definite ? undefined : 'ichol needs a symmetric definite matrix';
  if (name === 'block') {
    if (blockSizes.length < 2) return 'a block method needs the block sizes';
    if (method === 'cg') return 'cg does not suit a saddle point';
    const first = diagonalOf(matrix).subarray(0, firstBlock(system));
    return first.every((entry) => entry > 0)
      ? undefined
      : 'a block method needs a first block with a diagonal of one sign';
  }
  if (needsSymmetry(method) && name !== 'none' && (!definite || name === 'ilu0' || name === 'ilu2')) {
    return `${method} needs a symmetric definite preconditioner, which ${name} is not here`;
  }
  const divides = name === 'multigrid' || name === 'ilu0';
  return divides && diagonal === 'with gaps' ? `${name} needs a diagonal without zeros` : undefined;
}

export function direct(method: string, build: Recipe['build']): Recipe {
  return { method, iterate: flexibleGmres, maxIterations: REFINEMENTS, build };
}

export function recipe(
  system: SparseSystem,
  method: SparseMethod,
  preconditioner: SparsePreconditioner = 'none',
  maxIterations = 0,
): Recipe {
  if (isDirect(method)) return direct(method, (arena) => arena.own({ cholesky, lu }[method](system.matrix)));
  const build: Recipe['build'] = (arena) => BUILDERS[preconditioner](arena, system, method);
  return { method, preconditioner, iterate: ITERATIONS[method], maxIterations, build };
}
