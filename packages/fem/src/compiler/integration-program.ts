import type { Arena } from '@oseen/kernels';
import type { CellGroup } from '../assembly/cell-group.js';
import { range } from '../language/expression.js';
import type { Scalar } from '../language/scalar.js';
import type { QuadratureRule } from '../quadrature/simplex-rules.js';
import { atPoint, tableOf } from './point-values.js';
import { Program, slotOf } from './program.js';
import { evaluatorFor } from './sampling-program.js';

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
