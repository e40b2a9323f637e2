import { simulate, tapLinearSystem, type CaseInput } from '@oseen/dataflow';
import { solveSparse } from '@oseen/preconditioners';
import { maxDifference } from '@oseen/tools/testing';
import { lastValueFrom } from 'rxjs';
import { expect, test } from 'vitest';

const inflow = { type: 'inflow', meanVelocity: 1 } as const;
const wall = { type: 'wall' } as const;

test.each<[string, Pick<CaseInput, 'boundaries' | 'time'>]>([
  ['an enclosure', { boundaries: { ymax: { type: 'velocity', value: ['x*(2-x)', 0] }, 'x*': wall, ymin: wall } }],
  [
    'a slip wall and a resistance',
    {
      time: { step: 0.1, end: 0.1 },
      boundaries: { xmin: inflow, xmax: { type: 'resistance', resistance: 30 }, ymin: { type: 'slip' }, ymax: wall },
    },
  ],
])("the system of %s is regular, and its solution is the run's", async (_, keys) => {
  const differences: number[] = [];
  const tap = tapLinearSystem(1, ({ matrix, rightHandSide, solution }) => {
    const { x, singular } = solveSparse(matrix, rightHandSide);
    differences.push(singular ? NaN : maxDifference(x, solution) / Math.max(...solution.map(Math.abs)));
  });
  const mesh = { box: { size: [2, 1], cells: [6, 4] } };
  const input = { mesh, fluid: { density: 1, viscosity: 0.1 }, solver: { tolerance: 1e-11 }, ...keys };
  await lastValueFrom(simulate(input, { threads: 1, extensions: [tap] }).steps$);
  expect(differences).toHaveLength(1);
  expect(differences[0]).toBeLessThan(1e-8);
});
