import { Arena } from '@oseen/kernels';
import { checkShapes, type Operator } from '../operator.js';
import { copy } from '../vector.js';
import type { Communicator } from './communicator.js';
import type { Halo } from './halo.js';

/**
 * This process's rows of an operator that is spread over many. `local` has a column for each owned entry and each
 * ghost; the result takes the owned entries alone, and fetches the ghosts.
 */
export function distributed(local: Operator, halo: Halo, communicator: Communicator): Operator {
  if (local.columns !== halo.owned + halo.ghosts) {
    throw new RangeError(
      `The local operator has ${local.columns} columns, for ${halo.owned} owned entries and ${halo.ghosts} ghosts.`,
    );
  }
  const operator: Operator = {
    rows: local.rows,
    columns: halo.owned,
    apply(x, y) {
      checkShapes(operator, x, y);
      using arena = new Arena();
      const withGhosts = arena.uninitialized(local.columns);
      copy(x, withGhosts.subarray(0, halo.owned));
      halo.updateGhosts(withGhosts, communicator);
      local.apply(withGhosts, y);
    },
  };
  return operator;
}
