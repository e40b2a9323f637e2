import { loops, type Arena } from '@oseen/kernels';
import { denseBlock, sharedBlock, type Block, type SparseMatrix, type SparsityPattern } from '@oseen/linalg';
import type { CellGroup, Side } from '../assembly/cell-group.js';
import { FormError, range } from '../language/expression.js';
import { negate, type Scalar } from '../language/scalar.js';
import type { QuadratureRule } from '../quadrature/simplex-rules.js';
import type { FunctionSpace } from '../spaces/function-space.js';
import { keyOf, type LocalMatrix, type LocalTensors } from './local-tensors.js';
import { atPoint, even, tableOf } from './point-values.js';
import type { Combination } from './products.js';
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
  const evaluator = evaluatorFor(program, group, points);

  /** A derivative of all basis functions at each point. Test functions carry the point's weight. */
  const bases = new Map<Scalar, number[][]>();
  const basisOf = (key: Scalar): number[][] => {
    if (key.kind !== 'function') throw new TypeError('Expected a basis function.');
    const weigh = (values: number[], q: number): number[] =>
      key.source.role === 'test' ? values.map((value) => value * weights[q]) : values;
    const basis = bases.get(key) ?? evaluator.basis(key).map(weigh);
    bases.set(key, basis);
    return basis;
  };

  /** The table and the slots whose products, point by point, are the combination for each basis function. */
  const operandsOf = (combination: Combination): { table: Float64Array; slots: Slot[] } => {
    const coefficients = [...combination.values()].map((coefficient) => evaluator.of(coefficient));
    const rows = points.flatMap((_, q) => [...combination.keys()].map((key) => basisOf(key)[q]));
    return {
      table: tableOf(arena, rows),
      slots: points.flatMap((_, q) => coefficients.map((values) => atPoint(values, q))),
    };
  };

  const combined = new Map<string, Slot>();
  const combine = (combination: Combination, side: Side): Slot => {
    const rows = even(side.space.nodesPerCell);
    let out = combined.get(keyOf(combination));
    if (!out) {
      const { table, slots } = operandsOf(combination);
      out = slotOf({ slots: points.length * rows });
      program.emit('combine', [out, rows, combination.size, table, points.length, ...slots]);
      for (let q = 0; q < points.length; q++) evaluator.applySigns(side, slotOf(out.register, q * rows));
      combined.set(keyOf(combination), out);
    }
    return out;
  };

  const scatterVector = (local: Slot, side: Side, component: number, slotsPerNode = 1): void => {
    const { space } = side;
    const array = program.array(space, (target) => target.vector(space));
    const place = [space.components, component, slotsPerNode * loops.SLOT_BYTES];
    program.emit('scatterVector', [local, space.nodesPerCell, group.nodes(side), array, ...place]);
  };

  for (const matrix of matrices) {
    const coupling = couplingOf(matrix);
    const { test, trial, block } = coupling;
    const [rows, columns] = [even(test.nodesPerCell), even(trial.nodesPerCell)];
    const factors = matrix.products.flatMap((product) => [
      combine(product.test, matrix.test),
      combine(product.trial, matrix.trial),
    ]);
    const local = slotOf({ slots: rows * columns });
    program.emit('outer', [local, rows, columns, points.length, matrix.products.length, ...factors]);

    if (!patternOf) {
      if (coupling.wide) throw new FormError('The diagonal of a term with jumps needs its whole matrix.');
      const components = matrix.shared ? range(test.components) : [matrix.test.component];
      if (matrix.test.component === matrix.trial.component)
        for (const component of components) scatterVector(local, matrix.test, component, columns + 1);
      continue;
    }
    const pattern = patternOf(coupling);
    const tables = [group.nodes(matrix.test), group.offsets(matrix.test, matrix.trial, pattern), pattern.rowStart];
    const array = program.array(matrix, (target) => target.matrix(coupling).values);
    const place = block.shared
      ? [1, 0]
      : [block.rows * block.columns, matrix.test.component * block.columns + matrix.trial.component];
    program.emit('scatterMatrix', [local, test.nodesPerCell, trial.nodesPerCell, ...tables, array, ...place]);
  }

  for (const { test, combination } of vectors) {
    const { space, component } = test;
    const { table, slots } = operandsOf(new Map([...combination].map(([key, value]) => [key, negate(value)])));
    const rows = even(space.nodesPerCell);
    const local = slotOf({ slots: rows });
    program.emit('contract', [local, rows, slots.length, table, ...slots]);
    evaluator.applySigns(test, local);
    scatterVector(local, test, component);
  }
  program.link();
  return program;
}

/** The program that writes the integral of each scalar over each cell to an array, by `group.places` and scalar. */
export function integrationProgram(
  arena: Arena,
  group: CellGroup,
  { points, weights }: QuadratureRule,
  scalars: readonly Scalar[],
): Program<Float64Array> {
  const program = new Program<Float64Array>(arena);
  const evaluator = evaluatorFor(program, group, points);
  const output = program.array('output', (array) => array);
  const table = tableOf(
    arena,
    weights.map((weight) => [weight]),
  );
  scalars.forEach((scalar, k) => {
    const values = evaluator.of(scalar);
    const total = slotOf({ slots: 2 });
    program.emit('contract', [total, 2, points.length, table, ...range(points.length).map((q) => atPoint(values, q))]);
    program.emit('store', [total, 1, 0, group.places, output, scalars.length, k]);
  });
  program.link();
  return program;
}
