import { cg, distributed, gmres } from '@oseen/linalg';
import { ghostRows } from '@oseen/linalg/internal';
import { ilu0 } from '@oseen/preconditioners';
import { multigridOverRanks, schwarzOverRanks } from '@oseen/preconditioners/internal';
import { gridMatrix, randomVector, spreadMatrix } from '@oseen/tools/testing/matrices';

export const solves = (communicator, inputs) =>
  inputs.map(({ problem, owners, method }) => {
    const whole = gridMatrix(problem);
    const { nodes, halo, rows, summand } = spreadMatrix(whole, owners, communicator);
    ghostRows(rows.pattern, halo, halo).update(rows.values);
    const load = randomVector(whole.rows);
    const [b, x] = [halo.clear(Float64Array.from(nodes, (node) => load[node])), new Float64Array(nodes.length)];
    const preconditioner =
      method === 'multigrid' ? multigridOverRanks(summand, halo) : schwarzOverRanks(halo, () => ilu0(rows));
    const solve = method === 'multigrid' ? cg : gmres;
    const { iterations } = solve(distributed(rows, halo), b, x, { communicator, preconditioner, flexible: true });
    return { nodes, x, iterations };
  });
