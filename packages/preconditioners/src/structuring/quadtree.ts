import { FactorizationError } from '@oseen/linalg';

/** Cells of 2^-24 of the square are the smallest. */
const MAX_DEPTH = 24;
const ROW = 2 ** (MAX_DEPTH + 2);

/** On one level: the node (i, j), or the cell whose south-west corner it is. Keys add like vectors. */
export const keyOf = (i: number, j: number): number => i * ROW + j;
export const placeOf = (key: number): [i: number, j: number] => [Math.floor(key / ROW), key % ROW];
export const [EAST, NORTH] = [ROW, 1];
/** From a cell to its corners, and from twice a cell to its children. */
export const CORNERS = [0, EAST, NORTH, EAST + NORTH];

function parentOf(cell: number): number {
  const [i, j] = placeOf(cell);
  return keyOf(i >> 1, j >> 1);
}

/** A node or a cell. */
export type Place = readonly [level: number, key: number];

/** The unit square, cut until no cell holds two points. Level l has cells of size 2^-l. */
export class Quadtree {
  /** The cells of each level that have children. */
  readonly split: Set<number>[] = [];
  private readonly masks: Set<number>[] = [];

  /** `points` holds x and y of the unknowns, and `fixed` those of the given values. */
  constructor(
    readonly points: Float64Array,
    private readonly fixed: Float64Array,
  ) {
    const all = new Float64Array(points.length + fixed.length);
    all.set(points);
    all.set(fixed, points.length);
    const divide = (level: number, cell: number, members: number[]): void => {
      if (members.length < 2 && level > 0) return;
      if (level === MAX_DEPTH) {
        const [a, b] = members.map((k) =>
          2 * k < points.length ? `point ${k}` : `fixed point ${k - points.length / 2}`,
        );
        throw new FactorizationError(
          members[0],
          `A quadtree cannot tell ${a} from ${b}: they are within 2^-${MAX_DEPTH} of the domain's size.`,
        );
      }
      this.refine(level, cell);
      const homes = members.map((k) => cellAt(level + 1, all[2 * k], all[2 * k + 1]));
      for (const corner of CORNERS)
        divide(
          level + 1,
          2 * cell + corner,
          members.filter((_, k) => homes[k] === 2 * cell + corner),
        );
    };
    divide(
      0,
      0,
      Array.from({ length: all.length / 2 }, (_, k) => k),
    );
  }

  /** The finest level. */
  get depth(): number {
    return this.split.length;
  }

  /** Splits a cell, and those that it lies in. */
  refine(level: number, cell: number): void {
    while (this.split.length <= level) this.split.push(new Set());
    for (; level >= 0 && !this.split[level].has(cell); level--, cell = parentOf(cell)) this.split[level].add(cell);
  }

  /** All cells of a level, split or not. Together they are Omega_l. */
  cells(level: number): number[] {
    return [...this.split[level - 1]].flatMap((parent) => CORNERS.map((corner) => 2 * parent + corner));
  }

  hasCell(level: number, cell: number): boolean {
    return level <= this.depth && this.split[level - 1].has(parentOf(cell));
  }

  /** Whether the node is on the square's boundary, or its hat would move a fixed point. */
  isFixed(level: number, node: number): boolean {
    return placeOf(node).some((index) => index === 0 || index === 2 ** level) || this.mask(level).has(node);
  }

  /** Whether the node has a hat of this level: it is strictly inside Omega_l, and not fixed. */
  hasHat(level: number, node: number): boolean {
    return !this.isFixed(level, node) && CORNERS.every((corner) => this.hasCell(level, node - corner));
  }

  /** Whether it has a hat on this level or a coarser one, and so is no slave of others. */
  isRegular(level: number, node: number): boolean {
    const isOlder = level > 1 && placeOf(node).every((index) => index % 2 === 0);
    return this.hasHat(level, node) || (isOlder && this.isRegular(level - 1, node / 2));
  }

  /** Each point's reference node: the south-west corner of its leaf, or if that is not `usable` the leaf's new centre. */
  references(usable: (level: number, node: number) => boolean): Place[] {
    return Array.from({ length: this.points.length / 2 }, (_, k): Place => {
      let [level, cell] = [0, 0];
      while (this.split[level]?.has(cell)) cell = cellAt(++level, this.points[2 * k], this.points[2 * k + 1]);
      if (usable(level, cell)) return [level, cell];
      this.refine(level, cell);
      return [level + 1, 2 * cell + EAST + NORTH];
    });
  }

  /** Splits cells from a level up, until leaves that share an edge differ by one level at most. */
  balance(from = this.depth - 1, to = 2): void {
    for (let level = from; level >= Math.max(2, to); level--) {
      for (const cell of this.split[level]) {
        const [i, j] = placeOf(cell);
        for (const [a, b] of [
          [i - 1, j],
          [i + 1, j],
          [i, j - 1],
          [i, j + 1],
        ])
          if (Math.min(a, b) >= 0 && Math.max(a, b) < 2 ** level) this.refine(level - 1, keyOf(a >> 1, b >> 1));
      }
    }
  }

  private mask(level: number): Set<number> {
    if (this.masks[level]) return this.masks[level];
    const mask = new Set<number>();
    for (let k = 0; k < this.fixed.length; k += 2) {
      const [across, up] = [k, k + 1].map((at) =>
        [Math.floor, Math.ceil].map((round) => round(this.fixed[at] * 2 ** level)),
      );
      for (const i of across) for (const j of up) mask.add(keyOf(i, j));
    }
    return (this.masks[level] = mask);
  }
}

/** Cells are half open, and closed where the square ends. */
const cellAt = (level: number, x: number, y: number): number =>
  keyOf(Math.min(2 ** level - 1, Math.floor(x * 2 ** level)), Math.min(2 ** level - 1, Math.floor(y * 2 ** level)));

/** A node's key on a level at least as fine as its own. */
export const onLevel = (level: number, [own, key]: Place): number => key * 2 ** (level - own);
