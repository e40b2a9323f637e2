import type { Arena } from '@oseen/kernels';
import { loops } from '@oseen/kernels/internal';
import { denseBlock, sharedBlock, type Block, type SparseMatrix, type SparsityPattern } from '@oseen/linalg';
import type { CellGroup, Side } from '../assembly/cell-group.js';
import { FormError, range } from '../language/expression.js';
import { constant } from '../language/scalar.js';
import type { QuadratureRule } from '../quadrature/simplex-rules.js';
import type { FunctionSpace } from '../spaces/function-space.js';
import { BasisSums } from './basis-sums.js';
import { sameSide, type LocalMatrix, type LocalTensors } from './local-tensors.js';
import { even } from './point-values.js';
import { scaled } from './products.js';
import { Program, slotOf, type Slot } from './program.js';
import { evaluatorFor } from './sampling-program.js';

/** One matrix of a system: the equations of `test`, in the unknowns of `trial`. */
export interface Coupling {
  readonly test: FunctionSpace;
  readonly trial: FunctionSpace;
  readonly block: Block;
  /** It couples cells to those across their facets, and so has a pattern of its own. */
  readonly wide: boolean;
}

/** What assembly adds to. Vectors are on the heap, and take the right-hand side: minus the form's known part. */
export interface Target {
  matrix(coupling: Coupling): SparseMatrix;
  vector(test: FunctionSpace): Float64Array;
}

export function couplingOf({ test, trial, shared }: LocalMatrix): Coupling {
  const [rows, columns] = [test.space.components, trial.space.components];
  const block = shared ? sharedBlock(rows) : denseBlock(rows, columns);
  return { test: test.space, trial: trial.space, block, wide: test.across !== trial.across };
}

/**
 * The program that integrates local matrices and vectors on a group of cells, and adds them to a target. With no
 * patterns, the diagonal of the matrices goes to the vectors.
 */
export function assemblyProgram(
  arena: Arena,
  group: CellGroup,
  { points, weights }: QuadratureRule,
  { matrices, vectors }: LocalTensors,
  patternOf?: (coupling: Coupling) => SparsityPattern,
): Program<Target> {
  const program = new Program<Target>(arena);
  const sums = new BasisSums(program, evaluatorFor(program, group, points), weights);

  const integrate = ({ test, trial, products }: LocalMatrix, out: Slot): void => {
    // A trial side that is constant on the cell, like the gradient of a linear pressure, leaves the integral.
    const count = products.every((product) => sums.isConstant(product.trial)) ? 1 : points.length;
    const factors = products.flatMap((product) => [
      count === 1 ? sums.integrated(product.test, test) : sums.atPoints(product.test, test, count),
      sums.atPoints(product.trial, trial, count),
    ]);
    program.emit('outer', [
      out,
      even(test.space.nodesPerCell),
      even(trial.space.nodesPerCell),
      count,
      products.length,
      ...factors,
    ]);
  };

  const scatterVector = (local: Slot, side: Side, component: number, slotsPerNode = 1): void => {
    const { space } = side;
    const array = program.array(space, (target) => target.vector(space));
    const place = [space.components, component, slotsPerNode * loops.SLOT_BYTES];
    program.emit('scatterVector', [local, space.nodesPerCell, group.nodes(side), array, ...place]);
  };

  for (const run of runsOf(matrices)) {
    const [{ test, trial, shared }, coupling] = [run[0], couplingOf(run[0])];
    const [rows, columns] = [test, trial].map(({ space }) => space.nodesPerCell);
    const register = { slots: run.length * even(rows) * even(columns) };
    const locals = run.map((_, k) => slotOf(register, k * even(rows) * even(columns)));
    run.forEach((matrix, k) => integrate(matrix, locals[k]));
    if (patternOf) {
      const pattern = patternOf(coupling);
      const tables = [group.nodes(test), group.offsets(test, trial, pattern), pattern.rowStart];
      const array = program.array(run, (target) => target.matrix(coupling).values);
      const place = [shared ? 1 : coupling.block.rows * coupling.block.columns, placeInBlock(run[0]), run.length];
      program.emit('scatterMatrix', [locals[0], rows, columns, ...tables, array, ...place]);
    } else if (coupling.wide) throw new FormError('The diagonal of a term with jumps needs its whole matrix.');
    else {
      run.forEach(({ test: { space, component }, trial }, k) => {
        if (component !== trial.component) return;
        for (const each of shared ? range(space.components) : [component])
          scatterVector(locals[k], test, each, even(columns) + 1);
      });
    }
  }

  for (const { test, combination } of vectors)
    scatterVector(sums.integrated(scaled(combination, constant(-1)), test), test, test.component);
  program.link();
  return program;
}

const placeInBlock = ({ test, trial }: LocalMatrix): number =>
  test.component * trial.space.components + trial.component;

/** Groups the local matrices whose values lie side by side in a block, so that each block is visited once. */
function runsOf(matrices: readonly LocalMatrix[]): LocalMatrix[][] {
  const runs: LocalMatrix[][] = [];
  for (const matrix of matrices.toSorted((a, b) => placeInBlock(a) - placeInBlock(b))) {
    const run = runs.find(
      ([first, ...rest]) =>
        !first.shared &&
        !matrix.shared &&
        sameSide(first.test, matrix.test) &&
        sameSide(first.trial, matrix.trial) &&
        placeInBlock(first) + rest.length + 1 === placeInBlock(matrix),
    );
    if (run) run.push(matrix);
    else runs.push([matrix]);
  }
  return runs;
}
