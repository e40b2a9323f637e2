import { Arena } from '@oseen/kernels';
import type { CellGroup } from '../assembly/cell-group.js';
import { position } from '../language/cell-geometry.js';
import { relocation } from '../language/elsewhere.js';
import type { CallbackAtom, Scalar } from '../language/scalar.js';
import { PointEvaluator, strideOf } from './point-values.js';
import { Program } from './program.js';
import { pullback } from './pullback.js';

type Points = readonly (readonly number[])[];

/** An evaluator for a program on a group of cells, which can also call JavaScript functions at its points. */
export function evaluatorFor<Context>(
  program: Program<Context>,
  group: CellGroup,
  points: Points,
): PointEvaluator<Context> {
  return new PointEvaluator(program, group, points, (callback, arena) =>
    sampleCallback(callback, group, points, arena),
  );
}

/**
 * A program that writes scalars at reference points to the array it is run with. That array is indexed by
 * `places[cell of the group]`, point and scalar.
 */
export function samplingProgram(
  arena: Arena,
  group: CellGroup,
  points: Points,
  scalars: readonly Scalar[],
  places: Int32Array,
): Program<Float64Array> {
  const program = new Program<Float64Array>(arena);
  const evaluator = evaluatorFor(program, group, points);
  const output = program.array('output', (array) => array);
  scalars.forEach((scalar, k) => {
    const values = evaluator.of(scalar);
    program.emit('store', [values, points.length, strideOf(values), places, output, scalars.length, k]);
  });
  program.link();
  return program;
}

function sampleCallback(
  { source: { evaluate, components }, site }: CallbackAtom,
  group: CellGroup,
  points: Points,
  arena: Arena,
): Float64Array {
  const { dimension } = group.mesh;
  const count = group.cells.length * points.length;
  const values = arena.uninitialized(count * components);
  using temporary = new Arena();
  const coordinates = temporary.uninitialized(count * dimension);
  const x = position(group.mesh)
    .entries.map(relocation(() => site))
    .map(pullback(group.mesh, group.kind).of);
  samplingProgram(temporary, group, points, x, group.sequence).run(group.colors, coordinates);
  for (let k = 0; k < count; k++) {
    const point: number[] = [];
    for (let axis = 0; axis < dimension; axis++) point.push(coordinates[k * dimension + axis]);
    const value = evaluate(point);
    const length = typeof value === 'number' ? 1 : value.length;
    if (length !== components) {
      throw new RangeError(
        `A given function returned ${length} values instead of ${components}. Set its \`components\`.`,
      );
    }
    for (let c = 0; c < components; c++) values[k * components + c] = typeof value === 'number' ? value : value[c];
  }
  return values;
}
