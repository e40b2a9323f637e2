import type { FreeNodes } from '@oseen/fem';
import { lu, type Inverse, type SparseMatrix } from '@oseen/linalg';
import { algebraicMultigrid, ilu0, ilu2, incompleteCholesky } from '@oseen/preconditioners';
import { method, type MethodTable, type OptionsOf, type Setting } from './methods.js';
import { nestedMultigrid } from './multigrid.js';

/** The matrix of one field: the velocity block, the pressure Laplacian, a scalar's, or a subdomain's part of one. */
export interface FieldMatrix {
  readonly matrix: SparseMatrix;
  /** The nodes behind its rows. A subdomain has none. */
  readonly free?: FreeNodes;
  /** How often the mesh has been refined uniformly. */
  readonly refinements?: number;
}

const THRESHOLD = { least: 0, most: 0.9 };
const CYCLE = {
  smoother: ['gauss-seidel', 'ilu0'],
  sweeps: { least: 1, most: 10, whole: true },
  cycle: ['V', 'W'],
} as const;

export const thresholds = {
  options: { tau1: THRESHOLD, tau2: THRESHOLD },
  unfit: (_: Setting, { tau1 = 0.03, tau2 = 0 }: OptionsOf<Record<'tau1' | 'tau2', typeof THRESHOLD>>) =>
    tau2 > tau1 ? 'its tau2 must be at most its tau1' : undefined,
};

/** These take one scalar matrix for all components, so they do not see terms that couple components. */
export const SCALAR_ONLY = ['multigrid', 'amg'];

export const FIELD_METHODS: MethodTable<FieldMatrix, Inverse> = {
  ilu0: { build: ({ matrix }) => ilu0(matrix) },
  ilu2: method({ ...thresholds, build: ({ matrix }: FieldMatrix, options) => ilu2(matrix, options) }),
  'incomplete-cholesky': method({
    options: { dropTolerance: THRESHOLD },
    unfit: ({ role }) => (role === 'scalars' ? 'it needs a symmetric matrix' : undefined),
    build: ({ matrix }: FieldMatrix, options) => incompleteCholesky(matrix, options),
  }),
  multigrid: method({
    options: CYCLE,
    build({ matrix, free, refinements = 0 }: FieldMatrix, given) {
      const options = { smoother: 'ilu0', ...given } as const;
      return free ? nestedMultigrid(matrix, free, refinements, options) : algebraicMultigrid(matrix, options);
    },
  }),
  amg: method({
    options: CYCLE,
    build: ({ matrix }: FieldMatrix, options) => algebraicMultigrid(matrix, { smoother: 'ilu0', ...options }),
  }),
  direct: { build: ({ matrix }) => lu(matrix) },
};
