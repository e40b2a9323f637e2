// On two ranks: prints the seconds that a global sum and a small exchange take, and the bytes per second of a large one.
import { Arena } from '@oseen/kernels';
import { Halo } from '@oseen/linalg';
import { startMpi } from '@oseen/mpi';
import { secondsOf } from './figures.js';

using mpi = startMpi();
using arena = new Arena();

function each(repeats: number, call: () => unknown): number {
  return secondsOf(() => Array.from({ length: repeats }, call), 5) / repeats;
}

/** With the packing, as a run has it. */
function exchange(nodes: number, repeats: number): number {
  const sends = new Int32Array(nodes).map((_, k) => k);
  const halo = new Halo(2 * nodes, [{ rank: 1 - mpi.rank, sends, receives: sends.map((k) => nodes + k) }], mpi);
  const x = arena.f64(6 * nodes);
  return each(repeats, () => halo.update(x));
}

const value = arena.f64(4);
const measured = {
  sum: each(5000, () => mpi.sum(value)),
  exchange: exchange(1, 5000),
  bandwidth: (24 * 5000) / exchange(5000, 200),
};
if (mpi.rank === 0) console.log(JSON.stringify(measured));
