import { Arena } from '@oseen/kernels';
import { planCondensation, type Condensation } from '../direct/condensation.js';
import type { DirectOptions } from '../direct/factorization.js';
import type { Operator } from '../operator.js';
import { toCsr } from '../sparse/csr.js';
import type { SparseMatrix } from '../sparse/sparse-matrix.js';
import { receive, send, together } from './collectives.js';
import type { Halo } from './halo.js';

/** The nodes of a group of processes that others have too. */
interface Border {
  readonly numbers: Int32Array;
  /** For each, how many processes have it: in all, and within the group. */
  readonly holders: Int32Array;
  readonly within: Int32Array;
}

/** The step in which a process takes over the group of a partner. The nodes of both borders are numbered together. */
interface Merger {
  readonly partner: number;
  readonly size: number;
  /** The places of the partner's border. The own one comes first. */
  readonly places: Int32Array;
  /** The places that remain on the border. */
  readonly kept: Int32Array;
}

/** What `factor` will cost, on the process where it costs most. */
export interface TreeCholeskyPlan {
  /** The order of the largest dense matrix. */
  readonly widest: number;
  /** The entries of the inner nodes' factor, for each of them. */
  readonly fill: number;
  /** The multiply-adds that the first Schur complement takes. */
  readonly work: number;
  factor(): Operator & Disposable;
}

/** The border without the nodes that the group alone has, and the places of those that remain. */
function narrowed({ numbers, holders, within }: Border): { border: Border; kept: Int32Array } {
  const kept = numbers.map((_, k) => k).filter((k) => within[k] < holders[k]);
  const pick = (list: Int32Array): Int32Array => kept.map((k) => list[k]);
  return { kept, border: { numbers: pick(numbers), holders: pick(holders), within: pick(within) } };
}

/** The nodes of two borders, and the places of the second one's among them. */
function joined(own: Border, theirs: Border): { all: Border; places: Int32Array } {
  const placeOf = new Map(Array.from(own.numbers, (number, place) => [number, place]));
  const places = theirs.numbers.map((number) => placeOf.get(number) ?? placeOf.set(number, placeOf.size).size - 1);
  const [holders, within] = [own.holders, own.within].map((list) =>
    Int32Array.from(placeOf.values(), (k) => list[k] ?? 0),
  );
  places.forEach((place, k) => {
    holders[place] = theirs.holders[k];
    within[place] += theirs.within[k];
  });
  return { places, all: { numbers: Int32Array.from(placeOf.keys()), holders, within } };
}

/**
 * Plans the exact inverse of a positive definite matrix that is the sum of one `local` from each process. Each eliminates
 * its inner nodes; then processes merge in pairs, up a binary tree, and eliminate what the pair alone has: nested
 * dissection (George, SIAM J. Numer. Anal. 10, 1973) along the partition. A solve sends 2 log2(processes) messages in a row.
 * The options are for the inner nodes' factors.
 */
export function planTreeCholesky(local: SparseMatrix, halo: Halo, options?: DirectOptions): TreeCholeskyPlan {
  const { communicator } = halo;
  const { rank, size } = communicator;
  const holders = new Int32Array(halo.update(halo.addToOwners(new Float64Array(halo.nodes).fill(1))));
  const own = narrowed({ numbers: halo.globalNumbers(), holders, within: holders.map(() => 1) });
  const mergers: Merger[] = [];
  let { border } = own;
  for (let reach = 1; rank + reach < size && rank % (2 * reach) === 0; reach *= 2) {
    const { all, places } = joined(border, receive<Border>(rank + reach, communicator));
    const rest = narrowed(all);
    mergers.push({ partner: rank + reach, size: all.numbers.length, places, kept: rest.kept });
    border = rest.border;
  }
  if (rank > 0) send(border, parentOf(rank), communicator);

  const first = planCondensation(local, own.kept, options);
  const costs = Float64Array.of(
    Math.max(own.kept.length, ...mergers.map((merger) => merger.size)),
    first.entries / (local.rows || 1),
    2 * first.entries * own.kept.length,
  );
  communicator.max(costs);
  const [widest, fill, work] = costs;
  return { widest, fill, work, factor: () => factorUpTheTree(first.factor, mergers, halo) };
}

const parentOf = (rank: number): number => rank - (rank & -rank);

function factorUpTheTree(leaf: () => Condensation, mergers: readonly Merger[], halo: Halo): Operator & Disposable {
  const { communicator } = halo;
  const [isRoot, parent] = [communicator.rank === 0, parentOf(communicator.rank)];
  using arena = new Arena();
  const steps = [arena.own(together(communicator, leaf))];
  let complement = steps[0].complement();
  for (const { partner, size, places, kept } of mergers) {
    const own = steps[steps.length - 1].kept.map((_, place) => place);
    const blocks = [[own, complement] as const, [places, receive<Float64Array>(partner, communicator)] as const];
    using front = toCsr({
      rows: size,
      columns: size,
      forEachEntry(visit) {
        for (const [at, values] of blocks)
          at.forEach((i, row) => at.forEach((j, column) => visit(i, j, values[row * at.length + column])));
      },
    });
    steps.push(arena.own(planCondensation(front, kept).factor()));
    complement = steps[steps.length - 1].complement();
  }
  if (!isRoot) send(complement, parent, communicator);

  const fronts = mergers.map(({ size, places }) => ({ all: arena.f64(size), theirs: arena.f64(places.length) }));
  const top = arena.f64(steps[steps.length - 1].kept.length);
  /** Where each step puts the load on its border, and finds the solution there. */
  const borders = steps.map(({ kept }, level) => fronts[level]?.all.subarray(0, kept.length) ?? top);
  const owned = arena.move();
  return {
    rows: halo.nodes,
    columns: halo.nodes,
    apply(b, x) {
      fronts.forEach(({ all }) => all.fill(0));
      steps[0].reduce(b, borders[0]);
      mergers.forEach(({ partner, places }, level) => {
        const { all, theirs } = fronts[level];
        communicator.exchange([], [{ rank: partner, values: theirs }])();
        for (let k = 0; k < places.length; k++) all[places[k]] += theirs[k];
        steps[level + 1].reduce(all, borders[level + 1]);
      });
      if (!isRoot) {
        communicator.exchange([{ rank: parent, values: top }], [])();
        communicator.exchange([], [{ rank: parent, values: top }])();
      }
      for (let level = mergers.length - 1; level >= 0; level--) {
        const [{ partner, places }, { all, theirs }] = [mergers[level], fronts[level]];
        steps[level + 1].expand(borders[level + 1], all);
        for (let k = 0; k < places.length; k++) theirs[k] = all[places[k]];
        communicator.exchange([{ rank: partner, values: theirs }], [])();
      }
      steps[0].expand(borders[0], x);
      halo.clear(x);
    },
    [Symbol.dispose]: () => owned[Symbol.dispose](),
  };
}
