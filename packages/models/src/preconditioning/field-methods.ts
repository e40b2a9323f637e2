import type { FreeNodes } from '@oseen/fem';
import { lu, type Inverse, type SparseMatrix } from '@oseen/linalg';
import { algebraicMultigrid, ilu0, ilu2, incompleteCholesky } from '@oseen/preconditioners';
import { method, nameOf, partOf, type Choice, type MethodTable } from './methods.js';
import { nestedMultigrid } from './multigrid.js';
import { quadtreeMethod } from './quadtree-method.js';
import { FIELD_BALANCING } from './subdomains/balancing-methods.js';
import { fieldSchwarz } from './subdomains/schwarz-methods.js';
import type { Splittable } from './subdomains/split-equations.js';
import { THRESHOLD, thresholds } from './thresholds.js';

/** The matrix of one field: the velocity block, the pressure Laplacian, a scalar's, or a subdomain's part of one. */
export interface FieldMatrix {
  readonly matrix: SparseMatrix;
  /** The nodes behind its rows. A subdomain has none. */
  readonly free?: FreeNodes;
  /** How often the mesh has been refined uniformly. */
  readonly refinements?: number;
  /** The equations that it is the first block of, if it is assembled. */
  readonly equations?: Splittable;
  /** Where the matrix holds the field near zero, though the nodes there are unknowns. */
  readonly heldFacets?: Int32Array;
}

const CYCLE = {
  smoother: ['gauss-seidel', 'ilu0'],
  sweeps: { least: 1, most: 10, whole: true },
  cycle: ['V', 'W'],
} as const;

/** These take one scalar matrix for all components, so they do not see terms that couple components. */
export const isScalarOnly = (choice?: Choice): boolean =>
  choice !== undefined && (['multigrid', 'amg'].includes(nameOf(choice)) || isScalarOnly(partOf(choice, 'local')));

/** The preconditioners of one field's matrix. */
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
  schwarz: fieldSchwarz(() => FIELD_METHODS),
  ...FIELD_BALANCING,
  structuring: quadtreeMethod,
};
