import { expression, position } from '@oseen/fem';
import { Arena } from '@oseen/kernels';
import { triangulateOutline } from '@oseen/meshing';
import { cellPartition } from '@oseen/models';
import type { Finding, StudySize } from '../../study.js';
import { balancing, flowProblem } from './flow-problem.js';
import { measureCg, thesis } from './problem.js';

const COUNTS = new Map([
  [2, 10],
  [4, 13],
  [8, 17],
  [12, 22],
  [16, 28],
  [32, 31],
]);
const A_FEW_TENS = 50;

export function* channelFindings(size: StudySize): Iterable<Finding> {
  const judge = thesis('Table 3.7, whose channel and partitions are lost');
  const mesh = triangulateOutline({
    outline: [
      { from: [0, 0], to: [6, 0], name: 'wall' },
      { to: [6, 1], name: 'end' },
      { to: [0, 1], name: 'wall' },
      { to: [0, 0], name: 'end' },
    ],
    size: size === 'quick' ? 0.12 : 0.026,
  });
  const y = position(mesh).at(1);
  const flow = { pair: 'P2-P0', velocity: expression([y.minus(y.times(y)), 0]) } as const;
  for (const [parts, count] of COUNTS) {
    if (size === 'quick' && ![2, 8, 32].includes(parts)) continue;
    using arena = new Arena();
    const solve = balancing(arena, arena.own(flowProblem(mesh, cellPartition(mesh, parts), flow)));
    const [rigid, rich] = [{}, { profile: 'parabola' } as const].map((space) => solve(space, measureCg).outcome);
    const where = `unstructured channel in ${parts} parts`;
    yield judge.reported(`${where}, iterations`, rich.iterations, count);
    yield judge.atMost(`${where}, iterations`, rich.iterations, A_FEW_TENS);
    yield judge.atMost(`${where}, largest eigenvalue with V4 over that with V0`, rich.highest / rigid.highest, 1.001);
  }
}
