import { Arena } from '@oseen/kernels';
import { denseLu } from '../dense/lu.js';
import { checkShapes, type Inverse, type Matrix } from '../operator.js';
import { sparseProduct } from '../operators/sparse-product.js';
import { sumOf } from '../operators/sum.js';
import { refillCsr, toCsr, type Entries } from '../sparse/csr.js';
import type { SparseMatrix } from '../sparse/sparse-matrix.js';

/** Minus the inverse of a matrix whose diagonal blocks have the given members. */
function negatedInverse({ rows, pattern, values }: SparseMatrix, blocks: readonly number[][]): Entries {
  return {
    rows,
    columns: rows,
    forEachEntry(visit) {
      for (const members of blocks) {
        const entries = members.flatMap((i) => members.map((j) => values[pattern.position(i, j)] ?? 0));
        const factors = denseLu(members.length, entries);
        for (const j of members)
          factors.solve(members.map((i) => Number(i === j))).forEach((value, k) => visit(members[k], j, -value));
      }
    },
  };
}

/**
 * Static condensation. The unknowns I of each group are eliminated by a small dense solve, and `invert` gets the Schur
 * complement A_GG - A_GI A_II^-1 A_IG of the others, G, which have the group -1. Groups must not couple to each other.
 */
export function condensed(matrix: Matrix, groups: Int32Array, invert: (schur: Matrix) => Inverse): Inverse {
  if (groups.length !== matrix.rows) throw new RangeError(`${groups.length} groups for ${matrix.rows} unknowns.`);
  const all = groups.map((_, i) => i);
  const [inner, outer] = [all.filter((i) => groups[i] >= 0), all.filter((i) => groups[i] < 0)];
  const place = new Int32Array(groups.length);
  for (const part of [inner, outer]) part.forEach((i, k) => (place[i] = k));
  const blocks = new Map<number, number[]>();
  inner.forEach((i, k) => blocks.set(groups[i], [...(blocks.get(groups[i]) ?? []), k]));

  const partOf = (i: number): Int32Array => (groups[i] >= 0 ? inner : outer);
  const entriesOf = (rows: Int32Array, columns: Int32Array): Entries => ({
    rows: rows.length,
    columns: columns.length,
    forEachEntry: (visit) =>
      matrix.forEachEntry((i, j, value) => {
        if (partOf(i) !== rows || partOf(j) !== columns) return;
        if (rows !== inner || columns !== inner || groups[i] === groups[j]) visit(place[i], place[j], value);
        else if (value !== 0) throw new RangeError(`Unknowns ${i} and ${j} are coupled, so they need the same group.`);
      }),
  });

  using arena = new Arena();
  const refreshes: (() => unknown)[] = [];
  const stored = (source: Entries): SparseMatrix => {
    const csr = arena.own(toCsr(source));
    refreshes.push(() => refillCsr(csr, source));
    return csr;
  };
  const [II, IG, GI, GG] = [inner, outer].flatMap((rows) =>
    [inner, outer].map((columns) => stored(entriesOf(rows, columns))),
  );
  const minusInverse = stored(negatedInverse(II, [...blocks.values()]));
  const eliminator = arena.own(sparseProduct(GI, minusInverse));
  const update = arena.own(sparseProduct(eliminator, IG));
  const schur = arena.own(invert(sumOf([GG, update])));
  const [bI, xI, bG, xG] = [inner, inner, outer, outer].map(({ length }) => arena.f64(length));
  const owned = arena.move();
  return {
    rows: matrix.rows,
    columns: matrix.rows,
    apply(b, x) {
      checkShapes(matrix, b, x);
      inner.forEach((i, k) => (bI[k] = -b[i]));
      outer.forEach((i, k) => (bG[k] = b[i]));
      eliminator.accumulate(-1, bI, bG);
      schur.apply(bG, xG);
      IG.accumulate(1, xG, bI);
      minusInverse.apply(bI, xI);
      inner.forEach((i, k) => (x[i] = xI[k]));
      outer.forEach((i, k) => (x[i] = xG[k]));
    },
    refresh() {
      for (const refresh of refreshes) refresh();
      for (const part of [eliminator, update, schur]) part.refresh();
    },
    [Symbol.dispose]: () => owned[Symbol.dispose](),
  };
}
