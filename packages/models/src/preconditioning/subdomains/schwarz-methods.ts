import { lu, type Inverse, type SparseMatrix } from '@oseen/linalg';
import { ilu2, schwarz, type Candidate } from '@oseen/preconditioners';
import type { FlowSystem } from '../choice.js';
import { factoring } from '../factoring.js';
import type { FieldMatrix } from '../field-methods.js';
import { buildChoice, method, type Method, type MethodTable } from '../methods.js';
import { thresholds } from '../thresholds.js';

export const MOST_SUBDOMAINS = 10_000;

const LAYOUT = {
  subdomains: { least: 1, most: MOST_SUBDOMAINS, whole: true },
  overlap: { least: 0, most: 20, whole: true },
  aggregates: { least: 0, most: 1000, whole: true },
};

/** `fields` are the methods for a subdomain, among which this one stands itself. */
export const fieldSchwarz = (fields: () => MethodTable<FieldMatrix, Inverse>): Method<FieldMatrix, Inverse> =>
  method({
    options: { ...LAYOUT, local: fields, variant: ['restricted', 'symmetric'] },
    build: ({ matrix }: FieldMatrix, { local = 'ilu0', variant, ...layout }) =>
      schwarz(matrix, {
        ...layout,
        symmetric: variant === 'symmetric',
        local: (part) => buildChoice(fields(), local, { matrix: part }),
      }),
  });

const SADDLE_POINT_METHODS: MethodTable<SparseMatrix, Inverse> = {
  ilu2: method({ ...thresholds, build: (matrix: SparseMatrix, options) => ilu2(matrix, options) }),
  direct: { build: (matrix) => lu(matrix) },
};

/** On velocity and pressure together. */
export const flowSchwarz: Method<FlowSystem, Candidate> = method({
  options: { ...LAYOUT, local: () => SADDLE_POINT_METHODS },
  build({ flow, equations, withHeat }: FlowSystem, { local = 'ilu2', ...layout }) {
    const velocities = flow.unknowns.offsets[1];
    const candidate = factoring('schwarz', 40, withHeat ? flow : equations, (matrix) =>
      schwarz(matrix, {
        ...layout,
        blockSizes: [velocities, matrix.rows - velocities],
        local: (part) => buildChoice(SADDLE_POINT_METHODS, local, part),
      }),
    );
    return withHeat?.(candidate) ?? candidate;
  },
});
