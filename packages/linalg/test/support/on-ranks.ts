import { bicgstab, cg, distributed, gmres, minres } from '@oseen/linalg';
import { broadcast, gatherOnFirst, ghostRows, planTreeCholesky, together } from '@oseen/linalg/internal';
import { gridMatrix, randomVector, spreadMatrix } from '@oseen/tools/testing/matrices';

function partOf(communicator, { problem, owners }) {
  const whole = gridMatrix(problem);
  const part = spreadMatrix(whole, owners, communicator);
  const load = randomVector(whole.rows);
  return { ...part, b: part.halo.clear(Float64Array.from(part.nodes, (node) => load[node])) };
}

export function krylov(communicator, input) {
  const { nodes, halo, rows, b } = partOf(communicator, input);
  const nullSpace = [halo.clear(b.map(() => 1))];
  const solves = Object.entries({ cg, minres, gmres, bicgstab }).map(([name, solve]) => {
    const x = new Float64Array(b.length);
    return [name, { x, report: solve(distributed(rows, halo), b, x, { communicator, nullSpace }) }];
  });
  return { nodes, ...Object.fromEntries(solves) };
}

export const exact = (communicator, inputs) =>
  inputs.map((input) => {
    const { nodes, halo, rows, summand, b } = partOf(communicator, input);
    const x = new Float64Array(b.length);
    planTreeCholesky(summand, halo).factor().apply(b, x);
    ghostRows(rows.pattern, halo, halo).update(rows.values);
    const entries = [];
    rows.forEachEntry((i, j, value) => entries.push([nodes[i], nodes[j], value]));
    return { nodes, x, entries };
  });

export function collectives(communicator) {
  const { rank } = communicator;
  const heard = broadcast(
    rank === 3 ? { word: 'größe', numbers: Float64Array.of(NaN, -0, 1e-310) } : undefined,
    communicator,
    3,
  );
  const gathered = gatherOnFirst(new Int32Array(rank).fill(rank), communicator);
  try {
    together(communicator, () => {
      if (rank % 2 === 1) throw new RangeError(`Rank ${rank} failed.`);
    });
    return {};
  } catch ({ name, message }) {
    return { heard, gathered, name, message };
  }
}
