// The records that the multifrontal kernels share with TypeScript. src/loops/multifrontal.ts lists the same fields.

/**
 * A node of the assembly tree: a dense matrix, stored by columns, whose unknowns are those that its children
 * could not eliminate, then its own pivots, then a border that belongs to its ancestors.
 */
@unmanaged
export class Front {
  firstPivot: i32;
  pivots: i32;
  border: i32;
  /** u16: the place of each border unknown among the parent's pivots and border. */
  placesInParent: usize;
  parent: Front;
  firstChild: Front;
  nextSibling: Front;
  /** The matrix entries that it takes in. Each is an index of a value (i32), a row and a column (u16). */
  entries: usize;
  entriesEnd: usize;

  size: i32;
  eliminated: i32;
  /** Where its delayed unknowns begin in the parent. */
  delayedPlace: i32;
  /** Its Schur complement, until the parent has taken that in. */
  contribution: usize;
  /** i32: for the fully summed rows, and then columns, where each was before pivoting. */
  origins: usize;
  /** Its part of the vector during a solve. The panels of L follow it. */
  vector: usize;
  lower: usize;

  /** The unknowns that may be eliminated here. */
  get fullySummed(): i32 {
    return this.size - this.border;
  }

  get delayedIn(): i32 {
    return this.fullySummed - this.pivots;
  }

  get delayedOut(): i32 {
    return this.fullySummed - this.eliminated;
  }
}

export const enum Status {
  Ready,
  Finished,
  NeedsSquare,
  NeedsStack,
  NeedsStore,
  NeedsUpdate,
  BrokeDown,
}

/** A list of fronts that one thread factors in turn, with the memory that it does so in. */
@unmanaged
export class Job {
  status: Status;
  /** With the status: the bytes that are needed, or the pivot that failed. */
  detail: u32;
  /** What is left of the list. */
  next: usize;
  end: usize;
  /** Holds the open front, and two packed panels after it. */
  square: usize;
  squareEnd: usize;
  /** Contributions that wait for their parents. */
  stack: usize;
  stackEnd: usize;
  stackTop: usize;
  /** Free room for the factor. */
  store: usize;
  storeEnd: usize;

  /** The distance between columns of the open front, or 0 if none is open. */
  stride: i32;
  /** The latest panel runs from this column to `front.eliminated`. */
  panelStart: i32;
  /** The fully summed columns from this one on have been tried as pivots, and put off. */
  untriedEnd: i32;
  /** How many pivots there were when all columns were last untried. */
  sweepStart: i32;

  get front(): Front {
    return load<Front>(this.next);
  }

  column(j: i32): usize {
    return this.square + ((<usize>(j * this.stride)) << 3);
  }

  get packedRows(): usize {
    return this.column(this.front.size + 3);
  }

  get packedColumns(): usize {
    return this.column(this.front.size + 3 + PANEL_WIDTH);
  }
}

export const PANEL_WIDTH = 48;

/** A link to no front is address 0. */
export function exists(front: Front): bool {
  return changetype<usize>(front) !== 0;
}

export function roundUpToFour(n: i32): i32 {
  return (n + 3) & ~3;
}

export function placeInParent(front: Front, i: i32): i32 {
  return load<u16>(front.placesInParent + ((<usize>i) << 1));
}

/** The numbers in the panels of one triangular factor: 4 by 4 tiles, on and below the diagonal. */
export function panelEntries(size: i32, eliminated: i32): usize {
  const panels = (eliminated + 3) >> 2;
  return <usize>(8 * panels) * <usize>(2 * ((size + 3) >> 2) - panels + 1);
}
