import { expression, type Expression } from '@oseen/fem';
import { fromWhole } from '@oseen/fem/internal';
import { cellCount, verticesPerCell, type Mesh } from '@oseen/geometry';
import { formatPoint } from '@oseen/geometry/internal';
import { CaseError, type KeyPath } from '../../case/case-error.js';
import { formulaExpression } from '../../case/formula-expression.js';
import { compileFormula, type Formula } from '../../case/formula.js';
import { stage } from '../../graph/stage.js';
import { spacesStage } from './discretization.js';

export function checkComponents({ dimension }: Mesh, vector: readonly unknown[], path: KeyPath): void {
  if (vector.length === dimension) return;
  throw CaseError.at(path, `The mesh is ${dimension}D, so this has ${dimension} components, not ${vector.length}.`);
}

/** Whether a formula is other than zero at t = 0. It is tried inside the cells, as it may be singular on a boundary. */
export function actsAtStart(mesh: Mesh, formula: Formula, path: KeyPath): boolean {
  const { dimension, points, cells } = mesh;
  const corners = verticesPerCell(mesh);
  const evaluate = compileFormula(formula);
  let acts = false;
  for (let cell = 0; cell < cellCount(mesh); cell++) {
    const center = new Array<number>(dimension).fill(0);
    for (const vertex of cells.subarray(cell * corners, (cell + 1) * corners))
      for (let axis = 0; axis < dimension; axis++) center[axis] += points[vertex * dimension + axis] / corners;
    const value = evaluate(center, 0);
    if (!Number.isFinite(value))
      throw CaseError.at(path, `This is ${value} at ${formatPoint(center)} and t = 0. Make it finite in all the mesh.`);
    acts ||= value !== 0;
  }
  return acts;
}

export interface BodyForce {
  /** Per volume. */
  readonly force?: Expression;
  readonly actsAtStart: boolean;
}

export const bodyForceStage = stage<BodyForce>('body force', ({ read, use }) => {
  const formulas = read(({ bodyForce }) => bodyForce);
  if (!formulas) return { actsAtStart: false };
  const { mesh, time } = use(spacesStage);
  checkComponents(mesh, formulas, ['bodyForce']);
  return {
    force: expression(formulas.map((formula) => formulaExpression(formula, mesh, time))),
    actsAtStart: fromWhole(mesh, (whole) =>
      formulas.map((formula, c) => actsAtStart(whole, formula, ['bodyForce', c])).includes(true),
    ),
  };
});
