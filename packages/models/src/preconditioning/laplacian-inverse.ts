import { planCholesky, type Halo, type Operator, type SparseMatrix } from '@oseen/linalg';
import { planTreeCholesky } from '@oseen/linalg/internal';
import { algebraicMultigrid } from '@oseen/preconditioners';
import { multigridOverRanks } from '@oseen/preconditioners/internal';
import { FIELD_METHODS, type FieldMatrix } from './field-methods.js';
import { buildChoice, nameOf, type Choice } from './methods.js';

/** Multigrid takes over from a Cholesky factor that has this many entries for each unknown. */
const LARGEST_FILL = 400;
/** It also does where the processes' dense matrices have a higher order, or take more multiply-adds to find. */
const LARGEST_FRONT = { order: 1500, work: 2e10 };

/** A way to invert the pressure Laplacian, chosen by its pattern. `build` reads the values. */
interface Plan {
  readonly exact: boolean;
  build(): Operator & Disposable;
}

export function onOneProcess(field: FieldMatrix, choice?: Choice): Plan {
  const { matrix } = field;
  const plan = !choice || nameOf(choice) === 'direct' ? planCholesky(matrix, { precision: 'single' }) : undefined;
  if (plan && (choice || plan.entries <= LARGEST_FILL * matrix.rows)) return { exact: true, build: plan.factor };
  return {
    exact: false,
    build: () => (choice ? buildChoice(FIELD_METHODS, choice, field) : algebraicMultigrid(matrix)),
  };
}

export function acrossProcesses(local: SparseMatrix, halo: Halo): Plan {
  const { fill, widest, work, factor } = planTreeCholesky(local, halo, { precision: 'single' });
  const exact = fill <= LARGEST_FILL && widest <= LARGEST_FRONT.order && work <= LARGEST_FRONT.work;
  return { exact, build: exact ? factor : () => multigridOverRanks(local, halo) };
}
