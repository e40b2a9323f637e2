import type { SystemPart } from '@oseen/fem';
import { Arena } from '@oseen/kernels';
import { sparseDot, blockMatrix, SolveError, sumOf, transpose, type Matrix } from '@oseen/linalg';
import { ilu2 } from '@oseen/preconditioners';
import { affordableLu } from '../preconditioning/affordable-lu.js';
import { factoring, type Factorable } from '../preconditioning/factoring.js';
import { spreadSum } from '../solving/equations.js';
import { Solver, type Solvable } from '../solving/solver.js';
import type { Jacobian } from '../steady/jacobian.js';

/** The dual solution only weighs residuals, but what it leaves of its own equations meets the whole error. */
const ACCURACY = { tolerance: 1e-8, reduction: 1e-8, maxIterations: 2000 };

/** The matrices that add up to Newton's, with their blocks counted among all its spaces. */
function blocksOf({ parts, derivative }: Jacobian, among: 'all nodes' | 'unknowns'): SystemPart[] {
  const [flow, heat] = parts;
  const systems = [derivative, flow.reduced, ...(heat ? [heat.reduced] : [])];
  return systems.flatMap((reduced) => {
    const first = reduced === heat?.reduced ? flow.unknowns.spaces.length : 0;
    const { parts: blocks } = among === 'unknowns' ? reduced : reduced.system;
    return blocks.map((block) => ({ ...block, row: block.row + first, column: block.column + first }));
  });
}

/** result = load - J^T z, over all nodes. */
export function adjointResidual(jacobian: Jacobian, load: Float64Array, z: Float64Array, result: Float64Array): void {
  result.set(load);
  for (const { row, column, matrix } of blocksOf(jacobian, 'all nodes')) {
    const [from, to] = [jacobian.slice(z, row), jacobian.slice(result, column)];
    matrix.forEachEntry((i, j, value) => (to[j] -= value * from[i]));
  }
  for (const { functional, resistance } of jacobian.flow.ports) {
    const pressure = resistance * sparseDot(functional, z);
    functional.indices.forEach((index, k) => (result[index] -= pressure * functional.values[k]));
  }
  if (jacobian.gauge) spreadSum(jacobian.slice(result, jacobian.gauge.space), jacobian.gauge.shares);
}

/** Solves J^T z = load at the unknowns, where z holds its boundary values. The Jacobian must be linearised. */
export function solveAdjoint(jacobian: Jacobian, load: Float64Array, z: Float64Array): void {
  using arena = new Arena();
  const { unknowns, gauge, portTerms } = jacobian;
  const blocks = blocksOf(jacobian, 'unknowns').map((block) => ({
    ...block,
    matrix: arena.own(transpose(block.matrix)),
  }));
  const mirrored = (row: number, column: number): Matrix | undefined => {
    const found = blocks.filter((block) => block.row === column && block.column === row).map(({ matrix }) => matrix);
    return found.length > 0 ? sumOf(found) : undefined;
  };
  const blockSizes = unknowns.free.map(({ size }) => size);
  const assembled = blockMatrix(
    blockSizes.map((_, row) => blockSizes.map((_, column) => mirrored(row, column))),
    blockSizes,
  );
  const adjoint: Solvable & Factorable = {
    ...{ unknowns, gauge, portTerms, assembled },
    matrix: jacobian.flow.completed(assembled),
    residual: (x, result) => adjointResidual(jacobian, load, x, result),
    weigh: (weights) => jacobian.weigh(weights),
    fixGauge: (x) => jacobian.fixGauge(x),
  };
  const exact = affordableLu(adjoint, Infinity);
  const incomplete = factoring('ilu2', 60, adjoint, (matrix) => ilu2(matrix, { blockSizes }));
  const { report } = arena.own(new Solver(adjoint, exact ? [exact, incomplete] : [incomplete])).solve(z, ACCURACY);
  if (!report.converged) throw new SolveError(report, 'The solver of the dual problem');
}
