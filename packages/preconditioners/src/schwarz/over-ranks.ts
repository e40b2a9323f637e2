import { Arena, HeapLimitError } from '@oseen/kernels';
import { FactorizationError, RemoteError, type Halo, type Inverse } from '@oseen/linalg';
import { together } from '@oseen/linalg/internal';

/**
 * Restricted additive Schwarz (Cai and Sarkis, SIAM J. Sci. Comput. 21, 1999) with a subdomain to each process, whose
 * ghosts are its overlap. `build` gives an inverse of the matrix among all local nodes, and must not communicate. On one
 * process, that is the result.
 */
export function schwarzOverRanks(halo: Halo, build: () => Inverse): Inverse {
  const { communicator } = halo;
  if (communicator.size === 1) return build();
  /** A caller may fall back on another method, which all processes must then do. */
  function onAll<T>(work: () => T): T {
    try {
      return together(communicator, work);
    } catch (error) {
      throw error instanceof RemoteError || error instanceof HeapLimitError
        ? new FactorizationError(0, error.message)
        : error;
    }
  }
  using arena = new Arena();
  const local = onAll(() => arena.own(build()));
  const owned = arena.move();
  return {
    rows: local.rows,
    columns: local.columns,
    apply(x, y) {
      local.apply(halo.update(x), y);
      halo.clear(x);
      halo.clear(y);
    },
    refresh: () => onAll(() => local.refresh()),
    [Symbol.dispose]: () => owned[Symbol.dispose](),
  };
}
