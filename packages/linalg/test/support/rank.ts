// One process of the distributed tests, as a worker thread with a heap of its own.
import { bicgstab, cg, distributed, gmres, Halo, minres, toCsr, type Communicator } from '@oseen/linalg';
import { gridMatrix, randomVector } from '@oseen/tools/testing';
import { parentPort, receiveMessageOnPort, workerData } from 'node:worker_threads';

const { rank, port, posted, problem, cut } = workerData;
let received = 0;

function send(values: Float64Array): void {
  port.postMessage(values.slice());
  Atomics.add(posted, rank, 1);
  Atomics.notify(posted, rank);
}

function receive(): Float64Array {
  while (Atomics.load(posted, 1 - rank) === received) {
    if (Atomics.wait(posted, 1 - rank, received, 60_000) === 'timed-out') throw new Error('The ranks are out of step.');
  }
  received++;
  return receiveMessageOnPort(port)?.message;
}

const communicator: Communicator = {
  rank,
  size: 2,
  sum(values) {
    send(values);
    receive().forEach((value, k) => (values[k] += value));
  },
  exchange(sends, receives) {
    for (const { values } of sends) send(values);
    return () => receives.forEach(({ values }) => values.set(receive()));
  },
};

// Rank 0 owns the grid lines before the cut. Each rank keeps the other's nearest line as ghosts.
const whole = gridMatrix(problem);
const [line] = problem.points;
const [first, end, firstGhost] = rank === 0 ? [0, cut, cut] : [cut, whole.rows, cut - line];
const owned = end - first;
const owns = (i: number): boolean => i >= first && i < end;
const sends = Int32Array.from({ length: line }, (_, k) => (rank === 0 ? owned - line + k : k));
const halo = new Halo(owned, [{ rank: 1 - rank, sends, ghosts: line }]);
const local = toCsr({
  rows: owned,
  columns: owned + line,
  forEachEntry: (visit) =>
    whole.forEachEntry(
      (i, j, value) => owns(i) && visit(i - first, owns(j) ? j - first : owned + j - firstGhost, value),
    ),
});

const b = randomVector(whole.rows).slice(first, end);
const solves = Object.entries({ cg, minres, gmres, bicgstab }).map(([name, solve]) => {
  const x = new Float64Array(owned);
  const nullSpace = [new Float64Array(owned).fill(1)];
  return [name, { x, report: solve(distributed(local, halo, communicator), b, x, { communicator, nullSpace }) }];
});
const holders = new Float64Array(owned + line).fill(1);
halo.addToOwners(holders, communicator);
parentPort?.postMessage({ ...Object.fromEntries(solves), holders: holders.slice(0, owned) });
