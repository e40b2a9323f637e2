import type { Figure, Measured } from './figures.js';

/** What MPI costs within one machine, in seconds and bytes per second. */
export interface Link {
  readonly sum: number;
  readonly exchange: number;
  readonly bandwidth: number;
}

/** What a network is assumed to add. */
const NETWORKS = {
  InfiniBand: { latency: 2e-6, bandwidth: 10e9 },
  Ethernet: { latency: 50e-6, bandwidth: 1e9 },
};

/** The modelled tree has this many times the measured one's vessels, with cells of the same size. */
const GROWTH = 100;

/** The time per step on a cluster, by the formula of docs/clusters.md, from runs on 1, 2, 4 and 16 ranks. */
export function* modelledSteps(runs: ReadonlyMap<number, Measured>, link: Link): Iterable<Figure> {
  const [one, two, four, sixteen] = [1, 2, 4, 16].map((count) => runs.get(count) as Required<Measured>);
  const perCell = two.secondsPerStep / (two.cells / 2);
  const ghosts = one.cells * (sixteen.mpi.heapMiB / one.mpi.heapMiB - 1 / 16);
  const { reductions, messages, bytes } = sixteen.mpi.perStep;
  const perDoubling = (messages - four.mpi.perStep.messages) / 2;
  yield { label: 'model: microseconds for a cell', value: 1e6 * perCell };
  yield { label: 'model: ghost cells of a rank', value: Math.round(ghosts) };
  for (const ranks of [16, 64, 256, 1000]) {
    const work = perCell * ((GROWTH * one.cells) / ranks + ghosts);
    yield { label: `model: ${ranks} ranks, seconds of work`, value: work };
    for (const [name, { latency, bandwidth }] of Object.entries(NETWORKS)) {
      const sums = reductions * Math.log2(ranks) * (link.sum + latency);
      const halos = (messages + perDoubling * Math.log2(ranks / 16)) * (link.exchange + latency);
      const transfer = bytes * (1 / link.bandwidth + 1 / bandwidth);
      yield { label: `model: ${ranks} ranks, seconds per step on ${name}`, value: work + sums + halos + transfer };
    }
  }
}
