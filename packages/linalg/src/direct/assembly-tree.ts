import { postorder, type EliminationTree } from '../ordering/elimination-tree.js';

/** The dense fronts of a multifrontal factorisation (Duff and Reid, 1983), in postorder. */
export interface AssemblyTree {
  /** order[new] = old */
  readonly order: Int32Array;
  /** Front f eliminates the unknowns from pivotStart[f] up to pivotStart[f + 1], in the new numbering. */
  readonly pivotStart: Int32Array;
  /** How many later unknowns each front updates. */
  readonly border: Int32Array;
  /** -1 for a root. */
  readonly parent: Int32Array;
}

export const pivotsOf = ({ pivotStart }: AssemblyTree, front: number): number =>
  pivotStart[front + 1] - pivotStart[front];

/** The numbers that a front stores for one triangular factor: whole 4 by 4 tiles. */
export function storedEntries(pivots: number, border: number): number {
  const panels = Math.ceil(pivots / 4);
  return 8 * panels * (2 * Math.ceil((pivots + border) / 4) - panels + 1);
}

/** The operations of a front's Cholesky factorisation, which are half those of its LU. */
export const choleskyFlops = (pivots: number, border: number): number => ((pivots + border) ** 3 - border ** 3) / 3;

/** The time that a solve spends on a front, in units of one stored entry. */
export const solveCost = (pivots: number, border: number): number => storedEntries(pivots, border) + 2 * border + 60;

/** Gathers columns into fronts. A child joins its parent if the zeros that this stores cost less than a front does. */
export function assemblyTree({ order, parent, counts }: EliminationTree): AssemblyTree {
  const n = order.length;
  const pivots = new Int32Array(n).fill(1);
  /** Leads to the last column of the front, which stands for it. */
  const top = new Int32Array(n);
  for (let j = 0; j < n; j++) {
    const above = parent[j];
    const continues = above >= 0 && pivots[above] === 1 && counts[above] === counts[j] - 1;
    top[j] = continues ? above : j;
    if (continues) pivots[above] += pivots[j];
  }
  for (let j = n - 1; j >= 0; j--) top[j] = top[top[j]];
  for (let j = 0; j < n; j++) {
    if (top[j] !== j || parent[j] < 0) continue;
    const above = top[parent[j]];
    const apart = solveCost(pivots[j], counts[j] - 1) + solveCost(pivots[above], counts[above] - 1);
    if (solveCost(pivots[j] + pivots[above], counts[above] - 1) > apart) continue;
    top[j] = above;
    pivots[above] += pivots[j];
  }
  for (let j = n - 1; j >= 0; j--) top[j] = top[top[j]];

  const tops = postorder(parent).filter((j) => top[j] === j);
  const frontOf = new Int32Array(n);
  const pivotStart = new Int32Array(tops.length + 1);
  tops.forEach((j, front) => {
    frontOf[j] = front;
    pivotStart[front + 1] = pivotStart[front] + pivots[j];
  });
  const next = pivotStart.slice();
  const frontOrder = new Int32Array(n);
  for (let j = 0; j < n; j++) frontOrder[next[frontOf[top[j]]]++] = order[j];
  return {
    order: frontOrder,
    pivotStart,
    border: tops.map((j) => counts[j] - 1),
    parent: tops.map((j) => (parent[j] < 0 ? -1 : frontOf[top[parent[j]]])),
  };
}
